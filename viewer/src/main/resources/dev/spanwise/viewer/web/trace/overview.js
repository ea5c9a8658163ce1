import { count, duration, percent, share } from "../format.js";
import { html, useMemo } from "../preact.js";
import { Icon, serviceClass } from "../widgets.js";
import { SHORTCUTS, select } from "./keys.js";

/** @import {TimedTree} from "./timing.js" */
/** @import {SpanNode} from "./tree.js" */

const LISTED = 6;

/** Self time by span name, most first. @param {TimedTree} tree */
function costliest({ nodes }) {
  /** @type {Map<string, {time: number, spans: number, worst: SpanNode}>} */
  const groups = new Map();
  let all = 0;
  for (const node of nodes) {
    const key = `${node.service}\n${node.name}`;
    const group = groups.get(key) ?? { time: 0, spans: 0, worst: node };
    if (group.spans++ === 0) groups.set(key, group);
    if (node.selfTime > group.worst.selfTime) group.worst = node;
    group.time += node.selfTime;
    all += node.selfTime;
  }
  return { all, top: [...groups.values()].sort((a, b) => b.time - a.time).slice(0, LISTED) };
}

/** What the panel shows while no span is selected. @param {{tree: TimedTree}} props */
export function Overview({ tree }) {
  const { all, top } = useMemo(() => costliest(tree), [tree]);
  const causes = useMemo(
    () => tree.nodes.filter((node) => node.error && !node.errorsBelow),
    [tree],
  );
  return html`<aside class="panel" aria-label="Trace summary">
    ${
      causes.length > 0 &&
      html`<section>
        <h3>Where it failed</h3>
        ${causes.slice(0, LISTED).map(
          (node) => html`<button type="button" class="entry failed" onClick=${() => select(node)}>
            <span class="entry-name"><${Icon} name="alert" /> ${node.name}</span>
          </button>`,
        )}
        ${causes.length > LISTED && html`<p class="hint">and ${count(causes.length - LISTED)} more</p>`}
      </section>`
    }
    <section>
      <h3>Where the time went</h3>
      ${top.map(
        ({
          time,
          spans,
          worst,
        }) => html`<button type="button" class="entry" onClick=${() => select(worst)}>
          <span class="entry-name">${worst.name}${spans > 1 && html` <span class="muted">× ${count(spans)}</span>`}</span>
          <span class="number">${duration(time)}</span><span class="number muted">${percent(time, all)}</span>
          <span class="meter ${serviceClass(worst.service)}"><i style=${{ width: share(time, all) }} /></span>
        </button>`,
      )}
    </section>
    <section>
      <h3>Keys</h3>
      <dl class="shortcuts">
        ${SHORTCUTS.map(([keys, effect]) => html`<dt>${keys.split(" ").map((key) => html`<kbd>${key}</kbd>`)}</dt><dd>${effect}</dd>`)}
      </dl>
    </section>
  </aside>`;
}
