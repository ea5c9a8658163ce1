import { setParams } from "../location.js";
import { html, useLayoutEffect, useMemo, useState } from "../preact.js";
import { IconButton, useSize } from "../widgets.js";
import { Find, useMatches } from "./find.js";
import { keyActions } from "./keys.js";
import { ROW_HEIGHT, Row } from "./row.js";
import { Ruler, ticks } from "./ruler.js";
import { visibleNodes } from "./tree.js";
import { pan, readRange, zoomBy, zoomToSpan } from "./zoom.js";

/** @import {SpanNode} from "./tree.js" */

const SPARE_ROWS = 8;
const INDENT = 14;
const MAX_INDENT = 140;

/** In a deep trace, indents count from the shallowest row on screen, and narrow to fit. @param {SpanNode[]} drawn */
function indenter(drawn) {
  const depths = drawn.map((node) => node.depth);
  const deepest = Math.max(...depths);
  const base = deepest * INDENT > MAX_INDENT ? Math.min(...depths) : 0;
  const step = Math.min(INDENT, MAX_INDENT / (deepest - base));
  return (/** @type {SpanNode} */ node) => (node.depth - base) * step;
}

/** @param {SpanNode | undefined} selected a span that no collapsed one may hide */
function useCollapsed(selected) {
  const [collapsed, setCollapsed] = useState(/** @type {Set<string>} */ (new Set()));
  useLayoutEffect(() => {
    const rest = new Set(collapsed);
    for (let node = selected?.parent; node; node = node.parent) rest.delete(node.id);
    if (rest.size < collapsed.size) setCollapsed(rest);
  }, [selected?.id]);
  /** @param {SpanNode} node */
  const toggle = ({ id }) => {
    const next = new Set(collapsed);
    if (!next.delete(id)) next.add(id);
    setCollapsed(next);
  };
  return { collapsed, setCollapsed, toggle };
}

/**
 * Draws only the rows near the view.
 *
 * @param {{tree: import("./timing.js").TimedTree, trace: import("../api.js").Summary, params: URLSearchParams, selected?: SpanNode}} props
 */
export function Waterfall({ tree, trace, params, selected }) {
  const scroller = useSize();
  const lane = useSize();
  const [scrolledRows, setScrolledRows] = useState(0);
  const { collapsed, setCollapsed, toggle } = useCollapsed(selected);
  const rows = useMemo(() => visibleNodes(tree, collapsed), [tree.nodes, collapsed]);
  const findText = params.get("find") ?? "";
  const matches = useMatches(trace.traceId, findText, trace.revision);
  const range = readRange(params, tree.total);
  const showCritical = params.get("critical") !== "off";
  const pageRows = Math.ceil(scroller.height / ROW_HEIGHT);
  const position = useMemo(() => (selected ? rows.indexOf(selected) : -1), [rows, selected]);

  useLayoutEffect(() => {
    const element = scroller.ref.current;
    if (!element || position < 0) return;
    const top = position * ROW_HEIGHT;
    const lowest = top + 2 * ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.max(lowest, Math.min(element.scrollTop, top - ROW_HEIGHT));
  }, [selected?.id, position < 0]);

  useLayoutEffect(() => {
    /** @param {KeyboardEvent} event */
    const onKeyDown = (event) => {
      const action = keyActions({ tree, rows, selected, range, pageRows, collapsed, toggle }).get(
        event.key,
      );
      if (
        !action ||
        event.target instanceof HTMLInputElement ||
        event.ctrlKey ||
        event.metaKey ||
        event.altKey
      )
        return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  });

  /** @param {WheelEvent} event */
  const onWheel = (event) => {
    const { left, width } = /** @type {HTMLElement} */ (lane.ref.current).getBoundingClientRect();
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      zoomBy(
        range,
        Math.exp(event.deltaY / 200),
        Math.max(0, (event.clientX - left) / width),
        tree.total,
      );
    } else if (params.has("zoom") && Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      event.preventDefault();
      pan(range, event.deltaX / width, tree.total);
    }
  };
  /** @param {{currentTarget: HTMLElement}} event */
  const onScroll = ({ currentTarget }) =>
    setScrolledRows(Math.floor(currentTarget.scrollTop / ROW_HEIGHT));
  const collapseAll = () => {
    const keepOpen = tree.roots.length === 1 ? tree.roots[0] : null;
    setCollapsed(
      new Set(
        tree.nodes.filter((node) => node.descendants && node !== keepOpen).map(({ id }) => id),
      ),
    );
  };

  const first = Math.max(0, Math.min(scrolledRows, rows.length - pageRows) - SPARE_ROWS);
  const drawn = rows.slice(first, first + pageRows + 2 * SPARE_ROWS);
  const indent = indenter(drawn);
  /** @param {SpanNode} node */
  const match = ({ id }) => (matches ? (matches.has(id) ? "match" : "no-match") : "");
  return html`<section class="waterfall" onWheel=${onWheel}>
    <div class="toolbar">
      <${Find} tree=${tree} text=${findText} matches=${matches} selected=${selected} />
      <${IconButton} icon="collapse" label="Collapse all" onClick=${collapseAll} />
      <${IconButton} icon="expand" label="Expand all" onClick=${() => setCollapsed(new Set())} />
      <span class="grow" />
      ${params.has("zoom") && html`<button type="button" onClick=${() => setParams({ zoom: null })}>Reset zoom</button>`}
      <span class="key" title="Time in which no child span ran"><i class="self-key" />Self time</span>
      <button type="button" class="quiet key" aria-pressed=${`${showCritical}`} title="The work that the whole trace waited for"
        onClick=${() => setParams({ critical: showCritical ? "off" : null })}><i class="critical-key" />Critical path</button>
    </div>
    <div class="waterfall-head">
      <div>Span</div><div class="number">Duration</div><div class="number self-time">Self</div>
      <div class="lane" ref=${lane.ref}><${Ruler} tree=${tree} range=${range} width=${lane.width} /></div>
    </div>
    <div class="scroller" ref=${scroller.ref} onScroll=${onScroll} role="tree" aria-label="Spans" tabindex="0"
        aria-activedescendant=${selected && `span-${selected.id}`}>
      <div class="sheet" style=${{ height: rows.length * ROW_HEIGHT }}>
        <div class="grid-lines"><div class="lane">${ticks(range, lane.width).map(({ left }) => html`<i style=${{ left }} />`)}</div></div>
        ${drawn.map(
          (
            node,
            i,
          ) => html`<${Row} key=${node.id} node=${node} position=${first + i} indent=${indent(node)} range=${range}
            selected=${node === selected} collapsed=${collapsed.has(node.id)} match=${match(node)} showCritical=${showCritical}
            onToggle=${() => toggle(node)} onZoom=${() => zoomToSpan(node, tree.total)} />`,
        )}
      </div>
    </div>
  </section>`;
}
