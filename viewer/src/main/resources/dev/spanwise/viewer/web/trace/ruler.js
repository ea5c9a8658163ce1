import { duration, roundStep, share } from "../format.js";
import { html, useMemo } from "../preact.js";
import { useBrush, useSize } from "../widgets.js";
import { zoomTo } from "./zoom.js";

/** @import {TimedTree} from "./timing.js" */
/** @import {Range} from "./zoom.js" */

const MAP_LINES = 24;

/** The whole trace in small, as one path in a box of 1000 by MAP_LINES. @param {TimedTree} tree */
function miniature({ nodes, total }) {
  const perLine = Math.ceil(nodes.length / MAP_LINES);
  const height = MAP_LINES / Math.max(6, Math.ceil(nodes.length / perLine));
  let path = "";
  for (let first = 0; first < nodes.length; first += perLine) {
    let from = total;
    let to = 0;
    for (const node of nodes.slice(first, first + perLine)) {
      from = Math.min(from, node.start);
      to = Math.max(to, node.end);
    }
    const width = Math.max(2, (1000 * (to - from)) / total);
    path += `M${(1000 * from) / total} ${(first / perLine) * height}h${width}v${height * 0.8}h${-width}z`;
  }
  return path;
}

/** Where the grid lines go. @param {Range} range @param {number} width in pixels */
export function ticks({ from, to }, width) {
  const step = Math.max(1, roundStep((to - from) / Math.max(2, width / 90)));
  const digits = Math.min(15, Math.max(3, Math.ceil(Math.log10(to / step)) + 1));
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.ceil(to / step) - first) }, (_, i) => {
    const at = ((first + i) * step - from) / (to - from);
    return {
      left: `${100 * at}%`,
      label: (1 - at) * width > 36 ? duration((first + i) * step, digits) : "",
    };
  });
}

/** A strip on which a drag zooms to the times below it. @param {{range: Range, total: number, name: string, children: unknown}} props */
function ZoomStrip({ range, total, name, children }) {
  const { ref, width } = useSize();
  /** @param {number} pixel */
  const timeAt = (pixel) => range.from + ((range.to - range.from) * pixel) / width;
  const { box, onPointerDown } = useBrush(
    ({ left, right }) => zoomTo(timeAt(left), timeAt(right), total),
    () => {},
  );
  return html`<div class="zoom-strip ${name}" ref=${ref} onPointerDown=${onPointerDown} title="Drag to zoom">
    ${children}
    ${box && html`<i class="brush" style=${{ left: box.left, width: box.right - box.left }} />`}
  </div>`;
}

/** @param {{tree: TimedTree, range: Range, width: number}} props */
export function Ruler({ tree, range, width }) {
  const { total } = tree;
  const path = useMemo(() => miniature(tree), [tree]);
  const inView = { left: share(range.from, total), width: share(range.to - range.from, total) };
  return html`
    <${ZoomStrip} name="minimap" range=${{ from: 0, to: total }} total=${total}>
      <svg viewBox="0 0 1000 ${MAP_LINES}" preserveAspectRatio="none" aria-hidden="true"><path d=${path} /></svg>
      ${range.to - range.from < total && html`<i class="brush" style=${inView} />`}
    <//>
    <${ZoomStrip} name="ruler" range=${range} total=${total}>
      ${ticks(range, width).map(({ left, label }) => html`<span style=${{ left }}>${label}</span>`)}
    <//>
  `;
}
