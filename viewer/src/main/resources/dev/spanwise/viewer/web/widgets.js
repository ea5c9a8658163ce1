import { counted, indentJson } from "./format.js";
import { html, useEffect, useLayoutEffect, useRef, useState } from "./preact.js";

const ICONS = {
  alert: "M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.1",
  back: "M10 3.5 5.5 8l4.5 4.5",
  check: "m3 8.5 3.2 3.2L13 4.5",
  chevron: "m6 3.5 4.5 4.5L6 12.5",
  clock: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 5v3l2 1.5",
  close: "m4 4 8 8M12 4l-8 8",
  collapse: "m5 2.5 3 3 3-3M5 13.5l3-3 3 3M3 8h10",
  copy: "M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1",
  download: "M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10",
  expand: "m5 4.5 3-3 3 3M5 11.5l3 3 3-3M3 8h10",
  filter: "M2.5 3.5h11L9.5 8.5v4l-3 1.2V8.5z",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.5 10.5l3 3",
  spark: "m8 1.8 1.6 4.6L14.2 8 9.6 9.6 8 14.2 6.4 9.6 1.8 8l4.6-1.6z",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 2v12M8 5h4.5M8 8h6M8 11h4.5",
  tool: "m3 4.5 3.5 3.5L3 11.5M8.5 12h4.5",
  upload: "M8 11V3M4.5 6 8 2.5 11.5 6M3 13.5h10",
};

/** @param {{name: keyof typeof ICONS}} props */
export function Icon({ name }) {
  return html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${ICONS[name]} /></svg>`;
}

/** @param {{icon: keyof typeof ICONS, label: string, onClick: () => void}} props */
export function IconButton({ icon, label, onClick }) {
  return html`<button type="button" class="quiet square" title=${label} aria-label=${label} onClick=${onClick}>
    <${Icon} name=${icon} />
  </button>`;
}

/** @param {string} text */
async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // Plain HTTP from another machine has no clipboard API.
  /** @param {ClipboardEvent} event */
  const fill = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, { once: true });
  document.execCommand("copy");
}

/** @param {{text: string, label: string}} props */
export function CopyButton({ text, label }) {
  const [copied, setCopied] = useState(false);
  const onClick = async () => {
    await copy(text);
    setCopied(true);
    setTimeout(setCopied, 1200, false);
  };
  return html`<${IconButton} icon=${copied ? "check" : "copy"} label=${copied ? "Copied" : label} onClick=${onClick} />`;
}

const COLOURS = 8;
/** In the order in which this tab met them, so that a reload keeps their colours. @type {string[]} */
const services = JSON.parse(sessionStorage.getItem("spanwise.services") ?? "[]");

/** A class that sets --service. The first eight services never share one. @param {string} service */
export function serviceClass(service) {
  if (!services.includes(service)) {
    services.push(service);
    sessionStorage.setItem(
      "spanwise.services",
      JSON.stringify(services.slice(0, COLOURS).map((name) => name.slice(0, 200))),
    );
  }
  return `service-${services.indexOf(service) % COLOURS}`;
}

/** @param {{name: string}} props */
export function Service({ name }) {
  return html`<span class="service ${serviceClass(name)}" title=${name}>${name}</span>`;
}

/** @param {{children: unknown}} props */
export function ErrorBadge({ children }) {
  return html`<span class="badge error"><${Icon} name="alert" />${children}</span>`;
}

/** @param {{trace: import("./api.js").Summary}} props */
export function TraceBadges({ trace }) {
  return html`
    ${trace.errors > 0 && html`<${ErrorBadge}>${counted(trace.errors, "error")}<//>`}
    ${trace.state === "running" && html`<span class="badge running">running</span>`}
    ${trace.state === "abandoned" && html`<span class="badge warning">abandoned</span>`}
    ${!trace.hasRoot && html`<span class="badge" title="The root span has not arrived">no root</span>`}
    ${trace.tokens > 0 && html`<span class="badge ai"><${Icon} name="spark" />${counted(trace.tokens, "token")}</span>`}
  `;
}

/** @param {{error?: string}} props */
export function Problem({ error }) {
  return error ? html`<p class="problem" role="alert"><${Icon} name="alert" />${error}</p>` : null;
}

/** Shows long text in part until asked, and JSON indented. @param {{text: string, limit?: number}} props */
export function LongText({ text, limit = 700 }) {
  const [whole, setWhole] = useState(false);
  const shown = (text.length > 48 && indentJson(text)) || text;
  if (shown.length <= limit * 1.3) return html`<span class="text">${shown}</span>`;
  return html`<span class="text">${whole ? shown : `${shown.slice(0, limit)}…`}</span>
    <button type="button" class="link more" onClick=${() => setWhole(!whole)}>
      ${whole ? "Show less" : `Show all ${counted(text.length, "character")}`}
    </button>`;
}

/**
 * A text field that reports once typing pauses.
 *
 * @param {{value: string, label: string, onCommit: (value: string) => void}} props
 */
export function TextField({ value, label, onCommit, ...rest }) {
  const [draft, setDraft] = useState(value);
  const timer = useRef(0);
  useLayoutEffect(() => setDraft(value), [value]);
  useEffect(() => () => clearTimeout(timer.current), []);
  /** @param {{currentTarget: HTMLInputElement}} event */
  const onInput = ({ currentTarget }) => {
    setDraft(currentTarget.value);
    clearTimeout(timer.current);
    timer.current = setTimeout(onCommit, 200, currentTarget.value);
  };
  return html`<input aria-label=${label} autocomplete="off" value=${draft} onInput=${onInput} ...${rest} />`;
}

/** Returns a ref for an element, and that element's size. */
export function useSize() {
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = /** @type {HTMLElement} */ (ref.current);
    const measure = () => setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return { ref, ...size };
}

/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

/**
 * Lets the pointer drag out a box, in pixels from the element's corner.
 *
 * @param {(box: Box) => void} onSelect
 * @param {() => void} onClick for a press without a drag
 */
export function useBrush(onSelect, onClick) {
  const [box, setBox] = useState(/** @type {Box | null} */ (null));
  /** @param {PointerEvent} down */
  const onPointerDown = (down) => {
    if (down.button !== 0) return;
    const frame = /** @type {Element} */ (down.currentTarget).getBoundingClientRect();
    /** @param {PointerEvent} event */
    const boxTo = ({ clientX, clientY }) => ({
      left: Math.max(0, Math.min(down.clientX, clientX) - frame.left),
      right: Math.min(frame.width, Math.max(down.clientX, clientX) - frame.left),
      top: Math.max(0, Math.min(down.clientY, clientY) - frame.top),
      bottom: Math.min(frame.height, Math.max(down.clientY, clientY) - frame.top),
    });
    const drag = new AbortController();
    /** @param {PointerEvent} event */
    const finish = (event) => {
      drag.abort();
      setBox(null);
      if (event.type === "pointercancel") return;
      if (Math.abs(event.clientX - down.clientX) > 4) onSelect(boxTo(event));
      else onClick();
    };
    addEventListener("pointermove", (event) => setBox(boxTo(event)), { signal: drag.signal });
    addEventListener("pointerup", finish, { signal: drag.signal });
    addEventListener("pointercancel", finish, { signal: drag.signal });
  };
  return { box, onPointerDown };
}

/** @param {string} title */
export function useTitle(title) {
  useEffect(() => {
    document.title = `${title} · Spanwise`;
  }, [title]);
}
