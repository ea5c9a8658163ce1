import { setParams } from "../location.js";
import { pan, zoomBy, zoomToSpan } from "./zoom.js";

/** @import {SpanNode} from "./tree.js" */

export const SHORTCUTS = [
  ["↑ ↓", "Move"],
  ["← →", "Collapse, expand"],
  ["/", "Find"],
  ["e", "Next error"],
  ["z", "Zoom to the span"],
  ["+ − 0", "Zoom in, out, reset"],
  ["[ ]", "Pan"],
  ["Esc", "Back to this summary"],
];

/** @param {SpanNode | null | undefined} node */
export function select(node) {
  if (node) setParams({ span: node.id });
}

/** The next of some spans, round from the end. @param {SpanNode[]} nodes in tree order @param {SpanNode | undefined} from @param {boolean} backwards */
export function following(nodes, from, backwards) {
  const index = from?.index ?? -1;
  return backwards
    ? (nodes.findLast((node) => node.index < index) ?? nodes.at(-1))
    : (nodes.find((node) => node.index > index) ?? nodes[0]);
}

/**
 * @param {{tree: import("./timing.js").TimedTree, rows: SpanNode[], selected: SpanNode | undefined,
 *   range: import("./zoom.js").Range, pageRows: number, collapsed: Set<string>,
 *   toggle: (node: SpanNode) => void}} view
 * @returns {Map<string, () => unknown>} what each key does
 */
export function keyActions({ tree, rows, selected, range, pageRows, collapsed, toggle }) {
  const { total } = tree;
  /** @param {number} by */
  const move = (by) => () => {
    const from = selected ? rows.indexOf(selected) : -1;
    select(rows[Math.max(0, Math.min(rows.length - 1, from + by))]);
  };
  const isOpen = selected?.children.length && !collapsed.has(selected.id);
  const zoomIn = () => zoomBy(range, 0.5, 0.5, total);
  return new Map(
    Object.entries({
      ArrowDown: move(1),
      j: move(1),
      ArrowUp: move(-1),
      k: move(-1),
      PageDown: move(pageRows),
      PageUp: move(-pageRows),
      Home: move(-rows.length),
      End: move(rows.length),
      ArrowLeft: () => (isOpen ? toggle(selected) : select(selected?.parent)),
      ArrowRight: () =>
        selected && collapsed.has(selected.id) ? toggle(selected) : select(selected?.children[0]),
      e: () =>
        select(
          following(
            tree.nodes.filter((node) => node.error),
            selected,
            false,
          ),
        ),
      z: () => selected && zoomToSpan(selected, total),
      "+": zoomIn,
      "=": zoomIn,
      "-": () => zoomBy(range, 2, 0.5, total),
      0: () => setParams({ zoom: null }),
      "[": () => pan(range, -0.25, total),
      "]": () => pan(range, 0.25, total),
      Escape: () => setParams({ span: null }),
    }),
  );
}
