import { useApi } from "../api.js";
import { count, duration, percent, share } from "../format.js";
import { Link, withParams } from "../location.js";
import { spansOf } from "../otlp.js";
import { PHASES, PhaseBar, totalOf } from "../phases.js";
import { html, useMemo } from "../preact.js";
import { Icon, serviceClass } from "../widgets.js";
import { SHORTCUTS, select } from "./keys.js";

/** @import {TimedTree} from "./timing.js" */
/** @import {SpanNode} from "./tree.js" */

const LISTED = 5;

/** Self time by span name, most first. @param {TimedTree} tree */
function costliest({ nodes }) {
  /** @type {Map<string, {time: number, spans: number, worst: SpanNode}>} */
  const groups = new Map();
  let all = 0;
  for (const node of nodes) {
    const group = groups.get(node.name) ?? { time: 0, spans: 0, worst: node };
    if (group.spans++ === 0) groups.set(node.name, group);
    if (node.selfTime > group.worst.selfTime) group.worst = node;
    group.time += node.selfTime;
    all += node.selfTime;
  }
  return { all, top: [...groups.values()].sort((a, b) => b.time - a.time).slice(0, LISTED) };
}

/** The phases of the outermost request, or null if the trace has none. @param {TimedTree} tree */
function requestPhases({ nodes }) {
  /** @param {SpanNode} node */
  const phaseOf = ({ name }) =>
    PHASES.find(({ spanName }) => spanName && name.startsWith(spanName));
  const request = nodes.find(phaseOf)?.parent;
  if (!request) return null;
  const phases = Object.fromEntries(PHASES.map(({ key }) => [key, 0]));
  for (const child of request.children) {
    const phase = phaseOf(child);
    if (phase) phases[phase.key] += child.end - child.start;
  }
  phases.other = Math.max(0, request.duration - totalOf(phases));
  return phases;
}

/** @param {{phases: import("../phases.js").Phases}} props */
function ByPhase({ phases }) {
  return html`<section class="by-phase">
    <h3>Time by phase</h3>
    <${PhaseBar} phases=${phases} />
    ${PHASES.filter(({ key }) => phases[key] > 0).map(
      ({ key, label }) => html`<p>
        <span class="key"><i class="phase-${key}" />${label}</span>
        <span class="number">${duration(phases[key])}</span>
        <span class="number muted">${percent(phases[key], totalOf(phases))}</span>
      </p>`,
    )}
  </section>`;
}

/** @param {{traceId: string, node: SpanNode}} props */
function Failure({ traceId, node }) {
  const { data } = useApi(`/api/traces/${traceId}/spans/${node.id}`, 0);
  return html`<button type="button" class="entry failed" onClick=${() => select(node)}>
    <span class="entry-name"><${Icon} name="alert" /> ${node.name}</span>
    <span class="entry-name entry-note">${data && spansOf(data)[0].status?.message}</span>
  </button>`;
}

/** What the panel shows while no span is selected. @param {{tree: TimedTree, trace: import("../api.js").Summary}} props */
export function Overview({ tree, trace }) {
  const { all, top } = useMemo(() => costliest(tree), [tree]);
  const phases = useMemo(() => requestPhases(tree), [tree]);
  const causes = useMemo(
    () => tree.nodes.filter((node) => node.error && !node.errorsBelow),
    [tree],
  );
  return html`<aside class="panel" aria-label="Trace summary">
    ${
      trace.aiSpans > 0 &&
      html`<${Link} href=${withParams("", { view: "agent" })} class="button to-agent">
        <${Icon} name="spark" />Read the conversation and its tool calls
      <//>`
    }
    ${
      causes.length > 0 &&
      html`<section>
        <h3>Where it failed</h3>
        ${causes.slice(0, LISTED).map((node) => html`<${Failure} key=${node.id} traceId=${trace.traceId} node=${node} />`)}
        ${causes.length > LISTED && html`<p class="hint">and ${count(causes.length - LISTED)} more</p>`}
      </section>`
    }
    ${phases && html`<${ByPhase} phases=${phases} />`}
    <section>
      <h3>Most self time</h3>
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
