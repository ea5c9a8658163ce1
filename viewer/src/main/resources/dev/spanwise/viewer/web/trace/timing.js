import { duration } from "../format.js";

/** @import {Outline, SpanNode, Tree} from "./tree.js" */
/** @typedef {Tree & {total: number}} TimedTree */

// Some SDKs take start times in whole milliseconds, so less than that is no skew within a service.
const SAME_CLOCK_SLACK = 1e6;

/** Sets the length of open spans, self times and the critical path. @param {Tree} tree @param {Outline} outline @param {number} nowMillis @returns {TimedTree} */
export function timeTree(tree, outline, nowMillis) {
  /** @param {number} unixMillis */
  const offset = (unixMillis) =>
    Number(BigInt(unixMillis) * 1_000_000n - BigInt(outline.startTimeUnixNano));
  let total = 1;
  for (const node of tree.nodes) {
    if (node.heardMillis !== null) {
      const running = nowMillis - node.heardMillis <= outline.abandonedAfterMillis;
      const known = node.heardMillis ? offset(node.heardMillis) : outline.durationNanos;
      node.state = running ? "running" : "abandoned";
      node.duration = Math.max(0, (running ? offset(nowMillis) : known) - node.start);
    }
    node.critical = null;
    total = Math.max(total, node.end);
  }
  for (const node of tree.nodes) {
    node.selfTime = node.children.length
      ? selfSegments(node).reduce((sum, [from, to]) => sum + to - from, 0)
      : node.end - node.start;
  }
  markCriticalPath(tree.roots, total);
  return { ...tree, total };
}

/** The stretches of a span in which no child runs. @param {SpanNode} node */
export function selfSegments({ start, end, children }) {
  /** @type {[number, number][]} */
  const segments = [];
  let cursor = start;
  for (const child of children) {
    if (child.start >= end) break;
    if (child.start > cursor) segments.push([cursor, child.start]);
    cursor = Math.max(cursor, child.end);
  }
  if (cursor < end) segments.push([cursor, end]);
  return segments;
}

/**
 * Walks back from the end of each span: it last waited for the child that ended last, before that
 * for the last child that ran before that one began, and in the gaps it worked itself.
 *
 * @param {SpanNode[]} roots @param {number} total
 */
function markCriticalPath(roots, total) {
  /** @type {{node: SpanNode | null, from: number, to: number}[]} */
  const stack = [{ node: null, from: 0, to: total }];
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { node, from, to } = step;
    if (node && !node.children.length) {
      node.critical = [[from, to]];
      continue;
    }
    /** @type {[number, number][]} */
    const own = [];
    let cursor = to;
    for (const child of [...(node ? node.children : roots)].sort((a, b) => b.end - a.end)) {
      const childFrom = Math.max(child.start, from);
      const childTo = Math.min(child.end, cursor);
      // A parallel child that only began a moment earlier was not waited for.
      const ranAlongside =
        child.end - cursor > childTo - childFrom && cursor < to && childTo - childFrom < total / 50;
      if (ranAlongside || childTo <= childFrom) continue;
      if (childTo < cursor) own.push([childTo, cursor]);
      stack.push({ node: child, from: childFrom, to: childTo });
      cursor = childFrom;
    }
    if (cursor > from) own.push([from, cursor]);
    if (node) node.critical = own.reverse();
  }
}

/** What is odd about a span, as a label and an explanation. @param {SpanNode} node */
export function oddities(node) {
  const { parent } = node;
  const found = [];
  if (node.detached === "missing") {
    found.push([
      "missing parent",
      `Its parent ${node.parentId} has not arrived. It may still be running, or may have been dropped.`,
    ]);
  }
  if (node.detached === "cycle") {
    found.push([
      "parent cycle",
      `Its parent ${node.parentId} is this span or one of its descendants. The cycle is cut here.`,
    ]);
  }
  if (
    parent &&
    parent.start - node.start > (parent.service === node.service ? SAME_CLOCK_SLACK : 0)
  ) {
    found.push([
      "clock skew",
      `It starts ${duration(parent.start - node.start)} before its parent, so the clocks differ. Times are shown as sent.`,
    ]);
  }
  if (node.duration < 0) {
    found.push([
      "clock skew",
      `It ends ${duration(-node.duration)} before it starts. Times are shown as sent.`,
    ]);
  }
  if (node.state === "abandoned") {
    found.push([
      "abandoned",
      "It never ended, and nothing more is heard of it. Its process may have died.",
    ]);
  }
  if (node.cutShort) {
    found.push(["cut short", "It was still open when its owner ended or its process shut down."]);
  }
  return found;
}
