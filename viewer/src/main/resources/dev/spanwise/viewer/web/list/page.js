import { call, usePolling } from "../api.js";
import { Choice, carrying } from "../filters.js";
import { clock, count, counted, duration, millis, share } from "../format.js";
import { Link, setParams, withParams } from "../location.js";
import { html, useRef } from "../preact.js";
import { Problem, Service, serviceClass, TraceBadges, useTitle } from "../widgets.js";
import { FILTERS, FilterBar } from "./filter-bar.js";
import { Scatter } from "./scatter.js";
import { Welcome } from "./welcome.js";

/** @import {Answer, Summary} from "../api.js" */
/** @typedef {{traces: Summary[], more: boolean, storeIsEmpty: boolean, nowMillis: number}} Listing */

const FIRST_LIMIT = 200;
const MAX_LIMIT = 5000;
const HOLD_MILLIS = 1500;
const ORDERS = [
  ["", "Newest first"],
  ["slowest", "Slowest first"],
];

/** A running trace has lasted until now. @param {Summary} trace @param {number} nowMillis */
function aged(trace, nowMillis) {
  if (trace.state !== "running") return trace;
  const age = (nowMillis - millis(trace.startTimeUnixNano)) * 1e6;
  return { ...trace, durationNanos: Math.max(trace.durationNanos, age) };
}

/** @param {{trace: Summary, longest: number}} props */
function Row({ trace, longest }) {
  return html`<tr>
    <td class="main-cell"><div>
      <${Link} href="/traces/${trace.traceId}" class="row-link" title=${trace.name}>${trace.name || "(no name)"}<//>
      <${TraceBadges} trace=${trace} />
    </div></td>
    <td><${Service} name=${trace.service} /></td>
    <td class="number muted">${count(trace.spans)}</td>
    <td class="number">${duration(trace.durationNanos)}</td>
    <td><div class="meter ${serviceClass(trace.service)}"><i style=${{ width: share(trace.durationNanos, longest) }} /></div></td>
    <td class="number muted">${clock(millis(trace.startTimeUnixNano))}</td>
  </tr>`;
}

/** @param {{traces: Summary[], onPointerMove: () => void}} props */
function Table({ traces, onPointerMove }) {
  // Not the very longest, or one slow job would flatten every other bar.
  const longest = traces.map((trace) => trace.durationNanos).sort((a, b) => b - a)[
    Math.floor(traces.length / 25)
  ];
  return html`<table class="rows traces" aria-label="Traces">
    <thead><tr>
      <th>Trace</th><th>Service</th><th class="number">Spans</th><th class="number">Duration</th><td />
      <th class="number">Started</th>
    </tr></thead>
    <tbody onPointerMove=${onPointerMove}>
      ${traces.map((trace) => html`<${Row} key=${trace.traceId} trace=${trace} longest=${longest} />`)}
    </tbody>
  </table>`;
}

/** @param {{params: URLSearchParams}} props */
export function ListPage({ params }) {
  useTitle("Traces");
  const limit = Number(params.get("limit")) || FIRST_LIMIT;
  const paused = params.has("paused");
  const url = withParams(carrying("/api/traces", params, [...FILTERS, "sort"]), {
    limit: `${limit}`,
  });
  // Rows must not slide away under a pointer that is on its way to one.
  const hold = useRef({ url: "", until: 0 });
  /** @type {Answer<Listing>} */
  const { data, error } = usePolling(
    async (signal) =>
      hold.current.url === url && Date.now() < hold.current.until ? {} : call(url, { signal }),
    paused ? 0 : 1000,
    [url],
  );
  if (data?.storeIsEmpty && !error) return html`<${Welcome} />`;
  if (!data && !error) return html`<main class="page" />`;
  const traces = data?.traces.map((trace) => aged(trace, data.nowMillis)) ?? [];
  const onPointerMove = () => {
    hold.current = { url, until: Date.now() + HOLD_MILLIS };
  };
  const showMore = () => setParams({ limit: `${Math.min(MAX_LIMIT, 2 * limit)}` });
  return html`<main class="page">
    <${FilterBar} params=${params} />
    <${Problem} error=${error} />
    <section class="card">
      <header class="card-head">
        <h1>${counted(traces.length, "trace")}${data?.more ? " shown" : ""}</h1>
        <span class="hint grow">${traces.length > 1 && "Drag across the plot to narrow down"}</span>
        <button type="button" class="live" aria-pressed=${`${!paused}`} title=${paused ? "Resume updates" : "Pause updates"}
          onClick=${() => setParams({ paused: paused ? null : "true" })}>${paused ? "Paused" : "Live"}</button>
        <${Choice} params=${params} name="sort" label="Order" options=${ORDERS} />
      </header>
      ${
        traces.length
          ? html`<${Scatter} traces=${traces} /><${Table} traces=${traces} onPointerMove=${onPointerMove} />`
          : html`<p class="empty">No trace matches these filters.</p>`
      }
      ${data?.more && limit < MAX_LIMIT && html`<footer class="card-foot"><button type="button" onClick=${showMore}>Show more</button></footer>`}
    </section>
  </main>`;
}
