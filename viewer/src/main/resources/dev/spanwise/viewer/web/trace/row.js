import { count, duration } from "../format.js";
import { setParams } from "../location.js";
import { html } from "../preact.js";
import { Icon, serviceClass } from "../widgets.js";
import { oddities, selfSegments } from "./timing.js";

/** @import {SpanNode} from "./tree.js" */
/** @import {Range} from "./zoom.js" */

export const ROW_HEIGHT = 28;
const MAX_SEGMENTS = 100;

/** The part of a stretch that is on screen, in percent. @param {number} from @param {number} to @param {Range} range */
function place(from, to, range) {
  /** @param {number} time */
  const at = (time) =>
    Math.max(0, Math.min(100, (100 * (time - range.from)) / (range.to - range.from)));
  return { left: at(from), right: at(to), visible: to >= range.from && from <= range.to };
}

/** @param {{left: number, right: number}} place */
const styleOf = ({ left, right }) => ({ left: `${left}%`, width: `${right - left}%` });

/** Draws the longest ones only, so that a span with 50,000 children costs little. @param {[number, number][]} segments @param {Range} range @param {string} kind */
function stretches(segments, range, kind) {
  const shortest = (range.to - range.from) / 2000;
  return segments
    .filter(([from, to]) => to > range.from && from < range.to && to - from >= shortest)
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))
    .slice(0, MAX_SEGMENTS)
    .map(([from, to]) => html`<i class=${kind} style=${styleOf(place(from, to, range))} />`);
}

/** @param {{node: SpanNode, range: Range, showCritical: boolean}} props */
function Bar({ node, range, showCritical }) {
  const bar = place(node.start, node.end, range);
  if (!bar.visible) return null;
  return html`
    <i class="bar" style=${styleOf(bar)} />
    ${node.state === "finished" && stretches(selfSegments(node), range, "self")}
    ${showCritical && node.critical && stretches(node.critical, range, "critical")}
  `;
}

/**
 * @param {{node: SpanNode, position: number, indent: number, range: Range, selected: boolean,
 *   collapsed: boolean, match: string, showCritical: boolean, onToggle: () => void, onZoom: () => void}} props
 */
export function Row({
  node,
  position,
  indent,
  range,
  selected,
  collapsed,
  match,
  showCritical,
  onToggle,
  onZoom,
}) {
  const isParent = node.children.length > 0;
  /** @param {MouseEvent} event */
  const toggle = (event) => {
    event.stopPropagation();
    onToggle();
  };
  const expander = html`<span class="expander ${collapsed ? "" : "open"}" onClick=${toggle} title=${collapsed ? "Expand" : "Collapse"}>
    <${Icon} name="chevron" />
  </span>`;
  return html`<div id="span-${node.id}" role="treeitem" aria-level=${node.depth + 1} aria-selected=${`${selected}`}
      aria-expanded=${isParent ? `${!collapsed}` : undefined} style=${{ top: position * ROW_HEIGHT }}
      class="span-row ${serviceClass(node.service)} ${node.state} ${node.error && !node.errorsBelow ? "failed" : ""} ${match}"
      onClick=${() => setParams({ span: node.id })}>
    <div class="span-label" style=${{ paddingLeft: indent }}>
      ${isParent ? expander : html`<span class="expander" />`}
      ${node.error && html`<span class="error-mark" role="img" aria-label="Error"><${Icon} name="alert" /></span>`}
      <span class="span-name" title=${node.name}>${node.name}</span>
      ${
        collapsed &&
        isParent &&
        html`<span class="badge ${node.errorsBelow ? "error" : ""}">
        ${node.errorsBelow && html`<${Icon} name="alert" />`}+${count(node.descendants)}
      </span>`
      }
      ${node.state === "running" && html`<span class="badge running">running</span>`}
      ${oddities(node).map(([label, why]) => html`<span class="badge warning" title=${why}>${label}</span>`)}
      ${node.parent && node.service !== node.parent.service && html`<span class="service" title=${node.service}>${node.service}</span>`}
    </div>
    <div class="number">${duration(node.duration)}</div>
    <div class="number muted self-time">${duration(node.selfTime)}</div>
    <div class="lane" onDblClick=${onZoom}><${Bar} node=${node} range=${range} showCritical=${showCritical} /></div>
  </div>`;
}
