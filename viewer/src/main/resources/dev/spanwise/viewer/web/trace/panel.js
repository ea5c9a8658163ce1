import { useApi } from "../api.js";
import { counted, duration, percent } from "../format.js";
import { Link, navigate, setParams, withParams } from "../location.js";
import { attribute, spansOf, valueText } from "../otlp.js";
import { html } from "../preact.js";
import { CopyButton, Icon, IconButton, LongText, Problem, Service } from "../widgets.js";
import { StackTrace } from "./stack.js";
import { oddities } from "./timing.js";

/** @import {AnyValue, Attributed, Span, SpanEvent, SpanLink} from "../otlp.js" */

const KINDS = ["", "internal", "server", "client", "producer", "consumer"];
const STACK_TRACE = "exception.stacktrace";

/** @param {{count?: number, noun: string}} props */
function Dropped({ count, noun }) {
  return count ? html`<p class="hint">The sender dropped ${counted(count, noun)}.</p>` : null;
}

/** @param {{name: string, value?: AnyValue, searchable: boolean}} props */
function AttributeRow({ name, value = {}, searchable }) {
  const text = valueText(value);
  const scalar = !value.arrayValue && !value.kvlistValue;
  const findAlike = () => navigate(withParams("/", { attr: `${name}=${text}` }));
  return html`<div class="attribute ${text.length + name.length > 44 ? "stacked" : ""}">
    <dt>${name}</dt>
    <dd class=${value.stringValue === undefined ? "typed" : ""}><${LongText} text=${text} /></dd>
    <span class="actions">
      ${searchable && scalar && text.length < 200 && html`<${IconButton} icon="filter" label="Find traces with this ${name}" onClick=${findAlike} />`}
      <${CopyButton} text=${text} label="Copy ${name}" />
    </span>
  </div>`;
}

/** @param {{owner?: Attributed, except?: string[], searchable?: boolean}} props */
function Attributes({ owner = {}, except = [], searchable = true }) {
  const listed = (owner.attributes ?? [])
    .map(({ key = "", value }) => ({ name: key, value }))
    .filter(({ name }) => !except.includes(name))
    .sort((a, b) => a.name.localeCompare(b.name));
  return html`<dl class="attributes">${listed.map((entry) => html`<${AttributeRow} ...${entry} searchable=${searchable} />`)}</dl>
    <${Dropped} count=${owner.droppedAttributesCount} noun="attribute" />`;
}

/** @param {{event: SpanEvent, span: Span}} props */
function Event({ event, span }) {
  const offset = Number(BigInt(event.timeUnixNano ?? 0) - BigInt(span.startTimeUnixNano ?? 0));
  const stack = attribute(event, STACK_TRACE);
  return html`<div class="event">
    <h4><span>${event.name}</span><span class="number muted">at ${duration(offset)}</span></h4>
    <${Attributes} owner=${event} except=${[STACK_TRACE]} />
    ${stack && html`<${StackTrace} text=${stack} />`}
  </div>`;
}

/** @param {{link: SpanLink}} props */
function LinkedSpan({ link }) {
  const href = withParams(`/traces/${link.traceId || "0"}`, { span: link.spanId ?? null });
  return html`<div class="event">
    <${Link} href=${href} class="link id">${link.traceId} / ${link.spanId}<//>
    <${Attributes} owner=${link} searchable=${false} />
  </div>`;
}

/** @param {{title: string, size?: number, closed?: boolean, children: unknown}} props */
function Section({ title, size, closed, children }) {
  if (!size) return null;
  return html`<details open=${!closed}><summary><h3>${title} <span class="muted">${size}</span></h3></summary>${children}</details>`;
}

/** @param {{span: Span, parentId: string}} props */
function Details({ span, parentId }) {
  const { events = [], links = [], scope = {} } = span;
  const identity = Object.entries({
    "span id": span.spanId,
    "parent id": parentId,
    "trace state": span.traceState,
    scope: [scope.name, scope.version].filter(Boolean).join(" "),
  }).flatMap(([key, stringValue]) => (stringValue ? [{ key, value: { stringValue } }] : []));
  const about = { ...scope, attributes: [...identity, ...(scope.attributes ?? [])] };
  return html`
    <${Section} title="Events" size=${events.length || span.droppedEventsCount}>
      ${events.map((event) => html`<${Event} event=${event} span=${span} />`)}
      <${Dropped} count=${span.droppedEventsCount} noun="event" />
    <//>
    <${Section} title="Attributes" size=${span.attributes?.length || span.droppedAttributesCount}><${Attributes} owner=${span} /><//>
    <${Section} title="Links" size=${links.length || span.droppedLinksCount}>
      ${links.map((link) => html`<${LinkedSpan} link=${link} />`)}
      <${Dropped} count=${span.droppedLinksCount} noun="link" />
    <//>
    <${Section} title="Resource" size=${span.resource?.attributes?.length} closed><${Attributes} owner=${span.resource} /><//>
    <${Section} title="Ids and scope" size=${about.attributes.length} closed><${Attributes} owner=${about} searchable=${false} /><//>
  `;
}

/** @param {{trace: import("../api.js").Summary, node: import("./tree.js").SpanNode}} props */
export function SpanPanel({ trace, node }) {
  const { data, error } = useApi(
    `/api/traces/${trace.traceId}/spans/${node.id}`,
    0,
    trace.revision,
  );
  const span = data ? spansOf(data)[0] : undefined;
  const kind = KINDS[span?.kind ?? 0];
  return html`<aside class="panel" aria-label="Span details">
    <header>
      <h2>${node.name}</h2>
      <${IconButton} icon="close" label="Close the details" onClick=${() => setParams({ span: null })} />
    </header>
    <p class="panel-tags">
      <${Service} name=${node.service} />
      ${kind && html`<span class="badge">${kind}</span>`}
      ${span?.status?.code === 1 && html`<span class="badge">status ok</span>`}
      ${node.state === "running" && html`<span class="badge running">running</span>`}
      ${node.critical && html`<span class="badge">on the critical path</span>`}
    </p>
    <dl class="figures">
      <div><dt>Duration</dt><dd>${duration(node.duration)}</dd></div>
      <div><dt>Self time</dt><dd>${duration(node.selfTime)} <small>${percent(node.selfTime, node.duration)}</small></dd></div>
      <div><dt>Starts at</dt><dd>${duration(node.start)}</dd></div>
    </dl>
    ${node.error && html`<p class="problem"><${Icon} name="alert" /><span><${LongText} text=${span?.status?.message || "Error"} /></span></p>`}
    ${oddities(node).map(([, why]) => html`<p class="problem warning"><${Icon} name="clock" />${why}</p>`)}
    <${Problem} error=${error} />
    ${span && html`<${Details} span=${span} parentId=${node.parentId} />`}
  </aside>`;
}
