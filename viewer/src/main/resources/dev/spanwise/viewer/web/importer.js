import { call } from "./api.js";
import { counted } from "./format.js";
import { navigate } from "./location.js";
import { html, useLayoutEffect, useRef, useState } from "./preact.js";
import { Icon, IconButton } from "./widgets.js";

/** @typedef {{text: string, failed: boolean}} Outcome */

// The server hangs up on more, and a browser then shows nothing of its answer.
const MAX_UPLOAD_MIB = 256;

/** The import button, dropping files anywhere on the page, and what came of it. */
export function Importer() {
  const [dragging, setDragging] = useState(false);
  const [outcomes, setOutcomes] = useState(/** @type {Outcome[]} */ ([]));
  const picker = useRef(/** @type {HTMLInputElement | null} */ (null));
  const hideTimer = useRef(0);

  /** @param {File[]} files */
  const upload = async (files) => {
    clearTimeout(hideTimer.current);
    const traceIds = new Set();
    /** @type {Outcome[]} */
    const done = [];
    for (const file of files) {
      setOutcomes([...done, { text: `${file.name}: importing…`, failed: false }]);
      const { data, error } =
        file.size > MAX_UPLOAD_MIB * 2 ** 20
          ? { data: null, error: `larger than ${MAX_UPLOAD_MIB} MiB; use the import command` }
          : await call("/api/import", { method: "POST", body: file });
      const outcome = error ?? `imported ${counted(data.spans, "span")}`;
      done.push({ text: `${file.name}: ${outcome}`, failed: !data });
      for (const id of data?.traceIds ?? []) traceIds.add(id);
    }
    setOutcomes(done);
    if (done.every(({ failed }) => !failed)) hideTimer.current = setTimeout(setOutcomes, 6000, []);
    if (traceIds.size) navigate(traceIds.size === 1 ? `/traces/${[...traceIds][0]}` : "/");
  };

  useLayoutEffect(() => {
    /** @param {DragEvent} event */
    const onDrag = (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(
        event.type === "dragover" || (event.type === "dragleave" && !!event.relatedTarget),
      );
      if (event.type === "drop") upload([...event.dataTransfer.files]);
    };
    addEventListener("dragover", onDrag);
    addEventListener("dragleave", onDrag);
    addEventListener("drop", onDrag);
  }, []);

  /** @param {{currentTarget: HTMLInputElement}} event */
  const onPick = ({ currentTarget }) => {
    upload([...(currentTarget.files ?? [])]);
    currentTarget.value = "";
  };

  return html`
    <button type="button" class="quiet" onClick=${() => picker.current?.click()}>
      <${Icon} name="upload" />Import
    </button>
    <input type="file" multiple hidden ref=${picker} onChange=${onPick} />
    ${dragging && html`<div class="drop-zone">Drop OTLP JSON or JSON Lines files to import them</div>`}
    ${
      outcomes.length > 0 &&
      html`<div class="toast card" role="status">
        <div>
          ${outcomes.map(
            ({ text, failed }) =>
              html`<p class=${failed ? "failed" : ""}><${Icon} name=${failed ? "alert" : "check"} />${text}</p>`,
          )}
        </div>
        <${IconButton} icon="close" label="Dismiss" onClick=${() => setOutcomes([])} />
      </div>`
    }
  `;
}
