import { AgentView } from "../agent/view.js";
import { call, usePolling } from "../api.js";
import { clock, counted, duration, millis } from "../format.js";
import { Link, withParams } from "../location.js";
import { html, useMemo, useRef } from "../preact.js";
import { CopyButton, Icon, Problem, Service, TraceBadges, useTitle } from "../widgets.js";
import { Overview } from "./overview.js";
import { SpanPanel } from "./panel.js";
import { timeTree } from "./timing.js";
import { buildTree } from "./tree.js";
import { Waterfall } from "./waterfall.js";

/** @import {Answer, Summary} from "../api.js" */
/** @import {Outline} from "./tree.js" */
/** @typedef {{outline: Outline, trace: Summary, nowMillis: number}} Loaded */

const LISTED_SERVICES = 4;

/** Watches the summary, and loads the spans again only when it says that they changed. @param {string} traceId */
function useTrace(traceId) {
  const last = useRef(/** @type {Loaded | null} */ (null));
  /** @param {AbortSignal} signal @returns {Promise<Answer<Loaded>>} */
  const load = async (signal) => {
    const known = last.current;
    if (known) {
      const { data: trace, ...failure } = await call(`/api/traces/${traceId}/summary`, { signal });
      if (!trace) return failure;
      if (trace.revision === known.trace.revision) {
        const moving = trace.state === "running" || trace.state !== known.trace.state;
        if (moving) last.current = { outline: known.outline, trace, nowMillis: trace.nowMillis };
        return { data: last.current ?? known };
      }
    }
    const { data: outline, ...failure } = await call(`/api/traces/${traceId}/outline`, { signal });
    if (!outline) return failure;
    last.current = { outline, trace: outline, nowMillis: outline.nowMillis };
    return { data: last.current };
  };
  const smoothly = last.current?.trace.state === "running" && last.current.trace.spans < 5000;
  return usePolling(load, smoothly ? 200 : 1000, []);
}

/** @param {{trace: Summary, services: string[], total: number, back: string, agentShown: boolean}} props */
function Heading({ trace, services, total, back, agentShown }) {
  const names = [...new Set([trace.service, ...services])];
  /** @param {string} format @param {string} label */
  const download = (format, label) =>
    html`<a class="button quiet" href="/api/traces/${trace.traceId}?download=${format}" title="Download as OTLP ${label}">
      <${Icon} name="download" />${label}
    </a>`;
  return html`<header class="trace-head">
    <${Link} href=${back} class="button quiet square" aria-label="Back to the list"><${Icon} name="back" /><//>
    <div class="grow">
      <div class="trace-title"><h1 title=${trace.name}>${trace.name || "(no name)"}</h1><${TraceBadges} trace=${trace} /></div>
      <p class="trace-facts">
        <b>${duration(total > 1 ? total : 0)}</b>
        <span>${counted(trace.spans, "span")}</span>
        <span>${clock(millis(trace.startTimeUnixNano))}</span>
        ${names.slice(0, LISTED_SERVICES).map((name) => html`<${Service} name=${name} />`)}
        ${names.length > LISTED_SERVICES && html`<span>+${names.length - LISTED_SERVICES}</span>`}
        <span class="id">${trace.traceId}<${CopyButton} text=${trace.traceId} label="Copy the trace id" /></span>
      </p>
    </div>
    ${
      trace.aiSpans > 0 &&
      html`<nav class="segments" aria-label="View">
        <${Link} href=${withParams("", { view: null })} aria-current=${agentShown ? "false" : "page"}>Waterfall<//>
        <${Link} href=${withParams("", { view: "agent" })} aria-current=${agentShown ? "page" : "false"}><${Icon} name="spark" />Agent<//>
      </nav>`
    }
    <div class="downloads">${download("json", "JSON")}${download("jsonl", "JSON Lines")}</div>
  </header>`;
}

/** @param {{traceId: string, params: URLSearchParams, back: string}} props */
export function TracePage({ traceId, params, back }) {
  const { data, error, status } = useTrace(traceId);
  const shape = useMemo(() => data && buildTree(data.outline), [data?.outline]);
  const tree = useMemo(
    () => data && shape && timeTree(shape, data.outline, data.nowMillis),
    [data],
  );
  useTitle(data?.trace.name ?? "Trace");
  if (!data || !tree) {
    const missing = html`<p class="empty">
      This trace is not here. It may not have arrived yet, or it was evicted.${" "}
      <${Link} href=${back} class="link">Back to the list<//>
    </p>`;
    return html`<main class="page">${status === 404 ? missing : html`<${Problem} error=${error} />`}</main>`;
  }
  const { trace, outline } = data;
  const agentShown = params.get("view") === "agent" && trace.aiSpans > 0;
  const selected = tree.byId.get(params.get("span") ?? "");
  return html`<main class="trace">
    <${Heading} trace=${trace} services=${Object.values(outline.services)} total=${tree.total} back=${back} agentShown=${agentShown} />
    <${Problem} error=${error} />
    <div class="trace-body">
      ${
        agentShown
          ? html`<${AgentView} tree=${tree} trace=${trace} />`
          : html`<${Waterfall} tree=${tree} trace=${trace} params=${params} selected=${selected} />
            ${selected ? html`<${SpanPanel} key=${selected.id} trace=${trace} node=${selected} />` : html`<${Overview} tree=${tree} trace=${trace} />`}`
      }
    </div>
  </main>`;
}
