/**
 * A trace as a tree. Nothing here recurses, since a trace can be a chain of any depth. Times are
 * nanoseconds from the start of the trace.
 *
 * @typedef {[id: string, parentId: string, name: string, origin: number, start: number,
 *   duration: number, marks: number, heardMillis: number | null]} OutlineRow
 * @typedef {import("../api.js").Summary & {nowMillis: number, abandonedAfterMillis: number,
 *   rows: OutlineRow[], services: Record<number, string>}} Outline
 * @typedef {{nodes: SpanNode[], roots: SpanNode[], byId: Map<string, SpanNode>}} Tree
 */

const ERROR = 1;
const AI = 2;
const CUT_SHORT = 4;

export class SpanNode {
  /** @type {SpanNode | null} */
  parent = null;
  /** In order of their start. @type {SpanNode[]} */
  children = [];
  /** Why a span that names a parent has none. @type {"" | "missing" | "cycle"} */
  detached = "";
  /** @type {"finished" | "running" | "abandoned"} */
  state = "finished";
  /** Its place in Tree.nodes, where its descendants follow it. */
  index = -1;
  descendants = 0;
  depth = 0;
  errorsBelow = false;
  // Born as fractions, or V8 rewrites every node when the first time passes 31 bits.
  start = Number.NaN;
  /** As sent, so it may be negative. */
  duration = Number.NaN;
  selfTime = Number.NaN;
  /** Where the critical path runs in this span itself. @type {[number, number][] | null} */
  critical = null;

  /** @param {OutlineRow} row @param {Record<number, string>} services */
  constructor(row, services) {
    this.id = row[0];
    this.parentId = row[1];
    this.name = row[2] || "(no name)";
    this.service = services[row[3]];
    this.start = row[4];
    this.duration = row[5];
    this.error = (row[6] & ERROR) !== 0;
    this.ai = (row[6] & AI) !== 0;
    this.cutShort = (row[6] & CUT_SHORT) !== 0;
    this.heardMillis = row[7];
  }

  get end() {
    return this.start + Math.max(0, this.duration);
  }
}

/** @param {SpanNode} a @param {SpanNode} b */
const byStart = (a, b) => a.start - b.start || b.duration - a.duration;

/** Cuts each cycle of parents above its earliest span. @param {SpanNode[]} all */
function cutCycles(all) {
  /** @type {Map<SpanNode, SpanNode>} */
  const reachedFrom = new Map();
  for (const first of all) {
    /** @type {SpanNode | null} */
    let node = first;
    for (; node && !reachedFrom.has(node); node = node.parent) reachedFrom.set(node, first);
    if (!node || reachedFrom.get(node) !== first) continue;
    let earliest = node;
    for (let other = node.parent; other && other !== node; other = other.parent) {
      if (byStart(other, earliest) < 0) earliest = other;
    }
    earliest.parent = null;
    earliest.detached = "cycle";
  }
}

/** @param {Outline} outline @returns {Tree} */
export function buildTree({ rows, services }) {
  const all = rows.map((row) => new SpanNode(row, services)).sort(byStart);
  const byId = new Map();
  for (const node of all) byId.set(node.id, node);
  for (const node of all) {
    node.parent = byId.get(node.parentId) ?? null;
    if (node.parentId && !node.parent) node.detached = "missing";
  }
  cutCycles(all);
  for (const node of all) node.parent?.children.push(node);
  const roots = [...all.filter((node) => !node.parentId), ...all.filter((node) => node.detached)];

  /** @type {SpanNode[]} */
  const nodes = [];
  const stack = [...roots].reverse();
  for (let node = stack.pop(); node; node = stack.pop()) {
    node.index = nodes.push(node) - 1;
    node.depth = node.parent ? node.parent.depth + 1 : 0;
    for (let i = node.children.length - 1; i >= 0; i--) stack.push(node.children[i]);
  }
  for (let i = nodes.length - 1; i >= 0; i--) {
    const { parent, descendants, error, errorsBelow } = nodes[i];
    if (!parent) continue;
    parent.descendants += descendants + 1;
    parent.errorsBelow ||= error || errorsBelow;
  }
  return { nodes, roots, byId };
}

/** The spans that no collapsed span hides. @param {Tree} tree @param {Set<string>} collapsed */
export function visibleNodes({ nodes }, collapsed) {
  if (!collapsed.size) return nodes;
  const visible = [];
  for (
    let i = 0;
    i < nodes.length;
    i += collapsed.has(nodes[i].id) ? nodes[i].descendants + 1 : 1
  ) {
    visible.push(nodes[i]);
  }
  return visible;
}
