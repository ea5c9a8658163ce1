import { count, duration } from "../format.js";
import { Link, withParams } from "../location.js";
import { attribute } from "../otlp.js";
import { html } from "../preact.js";
import { CopyButton, ErrorBadge, Icon, LongText } from "../widgets.js";

/** @import {Part} from "./messages.js" */
/** @import {Step} from "./steps.js" */

const KINDS = { agent: "Agent", model: "Model", tool: "Tool", other: "Step" };
const MAX_INDENTS = 4;

/** @param {Step} step */
export const waterfallHref = ({ node }) => withParams("", { view: null, span: node.id });

/** @param {{label: string, text?: string}} props */
function Payload({ label, text }) {
  if (text === undefined) return null;
  return html`<div class="payload">
    <span class="label">${label}</span>
    <code><${LongText} text=${text} limit=${500} /></code>
    <${CopyButton} text=${text} label="Copy the ${label.toLowerCase()}" />
  </div>`;
}

/** @param {Part} part */
function Said({ role, type, name, text }) {
  if (type === "tool_call") return html`<${Payload} label="Calls ${name}" text=${text} />`;
  if (type === "tool_call_response") return html`<${Payload} label="Tool result" text=${text} />`;
  const label = type === "text" ? role : type;
  return html`<div class="message" data-role=${label}>
    <span class="label">${label}</span>
    <p><${LongText} text=${text} limit=${role === "system" ? 300 : 1500} /></p>
    <${CopyButton} text=${text} label="Copy the message" />
  </div>`;
}

/** @param {{step: Step}} props */
function StepHead({ step }) {
  const { node, kind, usage } = step;
  const tokens = (usage.input ?? usage.output) !== undefined;
  return html`<header>
    <span class="kind"><${Icon} name=${kind === "tool" || kind === "other" ? "tool" : "spark"} />${KINDS[kind]}</span>
    <${Link} href=${waterfallHref(step)} title="Show in the waterfall">${step.title}<//>
    ${node.error && html`<${ErrorBadge}>failed<//>`}
    ${node.state !== "finished" && html`<span class="badge ${node.state === "running" ? "running" : "warning"}">${node.state}</span>`}
    ${attribute(step.span, "spanwise.cancelled") === "true" && html`<span class="badge warning">cancelled</span>`}
    <span class="grow" />
    ${tokens && html`<span class="muted">${count(usage.input ?? 0)} in, ${count(usage.output ?? 0)} out</span>`}
    <span class="number">${duration(node.duration)}</span>
  </header>`;
}

/** @param {{step: Step}} props */
function StepCard({ step }) {
  const isTool = step.kind === "tool";
  const failure = step.node.error && step.span.status?.message;
  const opening = step.asked.length > 0 && html`<div class="asked">${step.asked.map(Said)}</div>`;
  return html`
    ${step.kind !== "agent" && opening}
    <article class="step ${step.kind}">
      <${StepHead} step=${step} />
      ${step.kind !== "agent" && step.answered.map(Said)}
      ${!!step.requested?.length && html`<div class="payload"><span class="label">Asks for</span><span class="text requested">${step.requested.join(", ")}</span></div>`}
      <${Payload} label=${isTool ? "Arguments" : "Input"} text=${step.input} />
      <${Payload} label=${isTool ? "Result" : "Output"} text=${step.output} />
      ${failure && html`<p class="problem"><${Icon} name="alert" /><span><${LongText} text=${failure} /></span></p>`}
    </article>
    ${step.kind === "agent" && opening}
  `;
}

/** The steps in order, with each agent's own answer after its last one. @param {{steps: Step[]}} props */
export function Conversation({ steps }) {
  /** @type {import("../preact.js").View[]} */
  const items = [];
  /** @type {Step[]} */
  const openAgents = [];
  /** @param {string} key @param {number} depth @param {unknown} content */
  const add = (key, depth, content) =>
    items.push(
      html`<li key=${key} style=${{ marginLeft: 24 * Math.min(MAX_INDENTS, depth) }}>${content}</li>`,
    );
  /** @param {number} depth */
  const closeAgents = (depth) => {
    for (const agent of openAgents.splice(depth).reverse()) {
      const answer = html`<div class="asked">${agent.answered.map(Said)}</div>`;
      if (agent.answered.length) add(`${agent.node.id} answer`, agent.depth, answer);
    }
  };
  for (const step of steps) {
    closeAgents(step.depth);
    add(
      step.node.id,
      step.kind === "agent" ? step.depth : Math.max(0, step.depth - 1),
      html`<${StepCard} step=${step} />`,
    );
    if (step.kind === "agent") openAgents.push(step);
  }
  closeAgents(0);
  return html`<ol class="conversation" aria-label="Conversation">${items}</ol>`;
}
