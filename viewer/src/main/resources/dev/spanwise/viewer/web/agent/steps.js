import { attribute } from "../otlp.js";
import { readParts, Transcript } from "./messages.js";

/** @import {Span} from "../otlp.js" */
/** @import {SpanNode, Tree} from "../trace/tree.js" */
/** @import {Part} from "./messages.js" */

/**
 * @typedef {object} Step
 * @property {"agent" | "model" | "tool" | "other"} kind
 * @property {SpanNode} node
 * @property {Span} span
 * @property {string} title
 * @property {Step | undefined} agent the one that it works for
 * @property {number} depth how many agents are around it
 * @property {Part[]} asked what is new in a model's or an agent's input
 * @property {Part[]} answered
 * @property {string[]} [requested] the tools that a model asked for, and that have spans
 * @property {string} [input] a tool's arguments, or another step's input
 * @property {string} [output]
 * @property {Usage} usage
 *
 * @typedef {{input?: number, output?: number, cached?: number, reasoning?: number, firstChunk?: number}} Usage
 */

const MODEL_CALLS = ["chat", "text_completion", "generate_content", "embeddings", "embedding"];

/** @param {Span} span @param {string[]} keys without their prefix */
const genAi = (span, ...keys) => attribute(span, ...keys.map((key) => `gen_ai.${key}`));

/** @param {Span} span @returns {Usage} */
function usageOf(span) {
  /** @param {string[]} keys */
  const number = (...keys) => {
    const value = Number(genAi(span, ...keys));
    return Number.isFinite(value) && value >= 0 ? value : undefined;
  };
  const seconds = number("response.time_to_first_chunk");
  return {
    input: number("usage.input_tokens", "usage.prompt_tokens"),
    output: number("usage.output_tokens", "usage.completion_tokens"),
    cached: number("usage.cache_read.input_tokens"),
    reasoning: number("usage.reasoning.output_tokens"),
    firstChunk: seconds === undefined ? undefined : seconds * 1e9,
  };
}

/** The tokens of calls whose spans were left out. @param {Span[]} spans @returns {Usage} */
export function hiddenUsage(spans) {
  /** @param {string} key */
  const sum = (key) =>
    spans.reduce(
      (all, span) => all + (Number(attribute(span, `spanwise.internal_usage.${key}`)) || 0),
      0,
    );
  return { input: sum("input_tokens"), output: sum("output_tokens") };
}

/** @param {Span} span @returns {[Step["kind"], string | undefined]} */
function classify(span) {
  const operation = genAi(span, "operation.name");
  if (operation === "invoke_agent") return ["agent", genAi(span, "agent.name")];
  if (operation === "execute_tool") return ["tool", genAi(span, "tool.name")];
  const { input, output } = usageOf(span);
  const isModel = operation ? MODEL_CALLS.includes(operation) : (input ?? output) !== undefined;
  return isModel ? ["model", genAi(span, "response.model", "request.model")] : ["other", undefined];
}

/** @param {SpanNode} node @param {Span} span @param {Step | undefined} agent @returns {Step} */
function readStep(node, span, agent) {
  const [kind, title] = classify(span);
  const input =
    genAi(span, "tool.call.arguments", "input.messages", "retrieval.query.text") ??
    attribute(span, "spanwise.input");
  const output =
    genAi(span, "tool.call.result", "output.messages", "retrieval.documents") ??
    attribute(span, "spanwise.output");
  const embeds = genAi(span, "operation.name")?.startsWith("embedding");
  const talks = (kind === "model" && !embeds) || kind === "agent";
  return {
    kind,
    node,
    span,
    agent,
    title: title ?? node.name,
    depth: agent ? agent.depth + 1 : 0,
    asked: talks
      ? [...readParts(genAi(span, "system_instructions"), "system"), ...readParts(input, "user")]
      : [],
    answered: talks ? readParts(output, "assistant") : [],
    input: talks ? undefined : input,
    output: talks ? undefined : output,
    // An agent span may repeat the sum of its model calls.
    usage: kind === "model" ? usageOf(span) : {},
  };
}

/** Moves tool calls and results out of the messages, to the tool spans that ran them. @param {Step[]} steps of one agent */
function joinTools(steps) {
  const tools = steps.filter(({ kind }) => kind === "tool");
  const byId = new Map(tools.map((tool) => [genAi(tool.span, "tool.call.id"), tool]));
  const unclaimed = tools.filter((tool) => !genAi(tool.span, "tool.call.id"));
  /** @param {Part} part */
  const stays = ({ type, id, name, text }) => {
    const index =
      type === "tool_call" && !byId.has(id)
        ? unclaimed.findIndex(({ title }) => title === name)
        : -1;
    if (index >= 0) byId.set(id, unclaimed.splice(index, 1)[0]);
    const tool = id === undefined ? undefined : byId.get(id);
    if (tool && type === "tool_call") tool.input ??= text;
    if (tool && type === "tool_call_response") tool.output ??= text;
    if (!id && type === "tool_call") byId.delete(id);
    return !tool;
  };
  for (const step of steps) {
    step.asked = step.asked.filter(stays);
    const kept = step.answered.filter(stays);
    step.requested = step.answered.flatMap((part) =>
      part.name && !kept.includes(part) ? [part.name] : [],
    );
    step.answered = kept;
  }
}

/** Leaves each message of one agent's run in one place. @param {Step | undefined} agent @param {Step[]} steps */
function tellOnce(agent, steps) {
  const transcript = new Transcript();
  const calls = steps.filter(({ kind }) => kind === "model");
  for (const call of calls) {
    call.asked = transcript.unheard(call.asked);
    transcript.add(call.answered);
  }
  if (agent && calls.some(({ asked }) => asked.length)) agent.asked = [];
  if (agent) agent.answered = transcript.unheard(agent.answered);
  joinTools(steps.filter(({ kind }) => kind !== "agent"));
}

/** The AI spans of a trace, in order. @param {Tree} tree @param {Span[]} spans */
export function readSteps(tree, spans) {
  const spansById = new Map(spans.map((span) => [span.spanId, span]));
  /** @type {Map<SpanNode | null, Step | undefined>} */
  const agentAt = new Map();
  /** @type {Map<Step | undefined, Step[]>} */
  const runs = new Map();
  const steps = [];
  for (const node of tree.nodes) {
    const agent = agentAt.get(node.parent);
    const span = spansById.get(node.id);
    const step = span && readStep(node, span, agent);
    agentAt.set(node, step?.kind === "agent" ? step : agent);
    if (!step || (step.kind === "other" && !step.input && !step.output && !node.error)) continue;
    steps.push(step);
    if (!runs.has(agent)) runs.set(agent, []);
    runs.get(agent)?.push(step);
  }
  for (const [agent, run] of runs) tellOnce(agent, run);
  return steps;
}
