import { setParams } from "../location.js";

/** The stretch of the trace that is on screen. @typedef {{from: number, to: number}} Range */

const SHORTEST_NANOS = 100;

/** @param {URLSearchParams} params @param {number} total @returns {Range} */
export function readRange(params, total) {
  const [from, to] = (params.get("zoom") ?? "").split("-").map(Number);
  return from >= 0 && to > from && from < total
    ? { from, to: Math.min(to, total) }
    : { from: 0, to: total };
}

/** Moves the range inside the trace if it sticks out. @param {number} from @param {number} to @param {number} total */
export function zoomTo(from, to, total) {
  const length = Math.round(Math.max(SHORTEST_NANOS, to - from));
  const start = Math.round(Math.max(0, Math.min(from, total - length)));
  setParams({ zoom: length >= total ? null : `${start}-${start + length}` });
}

/** @param {Range} range @param {number} factor below 1 zooms in @param {number} fixed the share of the width that stays put @param {number} total */
export function zoomBy({ from, to }, factor, fixed, total) {
  const pivot = from + (to - from) * fixed;
  zoomTo(pivot - (pivot - from) * factor, pivot + (to - pivot) * factor, total);
}

/** @param {Range} range @param {number} widths @param {number} total */
export function pan({ from, to }, widths, total) {
  zoomTo(from + (to - from) * widths, to + (to - from) * widths, total);
}

/** @param {import("./tree.js").SpanNode} node @param {number} total */
export function zoomToSpan({ start, end }, total) {
  zoomTo(start - (end - start) / 20, end + (end - start) / 20, total);
}
