import { useApi } from "../api.js";
import { count, duration, share } from "../format.js";
import { Link } from "../location.js";
import { spansOf } from "../otlp.js";
import { html, useMemo, useState } from "../preact.js";
import { Icon, Problem } from "../widgets.js";
import { Conversation, waterfallHref } from "./conversation.js";
import { hiddenUsage, readSteps } from "./steps.js";

/** @import {Step, Usage} from "./steps.js" */

const STEPS_PER_PAGE = 200;

/** @param {number | undefined} value @param {(value: number) => string} format */
const known = (value, format) => (value === undefined ? "–" : format(value));

/** @param {{steps: Step[], hidden: Usage, limit: number, total: number}} props */
function Totals({ steps, hidden, limit, total }) {
  const calls = steps.filter(({ kind }) => kind === "model");
  const spenders =
    hidden.input || hidden.output ? [...calls, { title: "Internal calls", usage: hidden }] : calls;
  const tools = steps.filter(({ kind }) => kind === "tool");
  /** @param {keyof Usage} key */
  const sum = (key) => spenders.reduce((all, { usage }) => all + (usage[key] ?? 0), 0);
  /** @param {keyof Usage} key */
  const part = (key) => sum(key) > 0 && html`<small>${count(sum(key))} ${key}</small>`;
  const firstChunk = calls.find(({ usage }) => usage.firstChunk !== undefined)?.usage.firstChunk;
  const timed = steps.filter(({ kind }) => kind === "model" || kind === "tool").slice(0, limit);
  return html`<aside class="panel agent-totals" aria-label="Tokens and time">
    <dl class="figures">
      <div><dt>Total tokens</dt><dd>${count(sum("input") + sum("output"))}</dd></div>
      <div><dt>Input</dt><dd>${count(sum("input"))} ${part("cached")}</dd></div>
      <div><dt>Output</dt><dd>${count(sum("output"))} ${part("reasoning")}</dd></div>
      <div><dt>Model calls</dt><dd>${count(calls.length)}</dd></div>
      <div><dt>Tool calls</dt><dd>${count(tools.length)}</dd></div>
      <div><dt>First chunk</dt><dd>${known(firstChunk, duration)}</dd></div>
    </dl>
    <section>
      <h3>Tokens by call</h3>
      <table class="calls" aria-label="Model calls">
        <thead><tr><th>Model</th>${["In", "Out", "First chunk"].map((name) => html`<th class="number">${name}</th>`)}</tr></thead>
        <tbody>
          ${spenders.slice(0, limit).map(
            ({ title, usage }) => html`<tr>
              <td title=${title}>${title}</td>
              <td class="number">${known(usage.input, count)}</td>
              <td class="number">${known(usage.output, count)}</td>
              <td class="number">${known(usage.firstChunk, duration)}</td>
            </tr>`,
          )}
        </tbody>
      </table>
    </section>
    <section>
      <h3>Timeline</h3>
      ${timed.map(
        (
          step,
        ) => html`<${Link} href=${waterfallHref(step)} class="entry ${step.kind} ${step.node.error ? "failed" : ""}">
          <span class="entry-name">${step.node.error && html`<${Icon} name="alert" /> `}${step.title}</span>
          <span /><span class="number">${duration(step.node.duration)}</span>
          <span class="meter"><i style=${{ marginLeft: share(step.node.start, total), width: share(step.node.duration, total) }} /></span>
        <//>`,
      )}
    </section>
  </aside>`;
}

/** @param {{tree: import("../trace/timing.js").TimedTree, trace: import("../api.js").Summary}} props */
export function AgentView({ tree, trace }) {
  const { data, error } = useApi(`/api/traces/${trace.traceId}?only=ai`, 0, trace.revision);
  const spans = useMemo(() => (data ? spansOf(data) : []), [data]);
  const steps = useMemo(() => readSteps(tree, spans), [tree.nodes, spans]);
  const [limit, setLimit] = useState(STEPS_PER_PAGE);
  const hasContent = steps.some(
    (step) => step.asked.length || step.answered.length || step.input || step.output,
  );
  return html`
    <section class="agent-view">
      <${Problem} error=${error} />
      ${data && !hasContent && html`<p class="hint no-content">These spans hold no prompts, arguments or results. Tracers record content only when asked to.</p>`}
      <${Conversation} steps=${steps.slice(0, limit)} />
      ${steps.length > limit && html`<footer class="card-foot"><button type="button" onClick=${() => setLimit(limit + STEPS_PER_PAGE)}>Show more steps</button></footer>`}
    </section>
    ${data && html`<${Totals} steps=${steps} hidden=${hiddenUsage(spans)} limit=${limit} total=${tree.total} />`}
  `;
}
