import { useApi } from "../api.js";
import { carrying, ServiceFilter, TimeFilter } from "../filters.js";
import { count, counted, duration, percent } from "../format.js";
import { Link, setParams, withParams } from "../location.js";
import { PHASES, PhaseBar, totalOf } from "../phases.js";
import { html } from "../preact.js";
import { ErrorBadge, Problem, Service, useTitle } from "../widgets.js";

/**
 * @typedef {import("../phases.js").Phases} Phases
 * @typedef {{service: string, route: string, count: number, errors: number, p50Nanos: number,
 *   p95Nanos: number, p99Nanos: number, phases: Phases, slowPhases: Phases}} Route
 * @typedef {"count" | "errors" | "p50Nanos" | "p95Nanos" | "p99Nanos"} Column
 */

/** @type {[Column, string][]} */
const COLUMNS = [
  ["count", "Count"],
  ["errors", "Errors"],
  ["p50Nanos", "p50"],
  ["p95Nanos", "p95"],
  ["p99Nanos", "p99"],
];

/** @param {{label: string, phases: Phases}} props */
function PhaseLine({ label, phases }) {
  const largest = PHASES.reduce((a, b) => (phases[b.key] > phases[a.key] ? b : a));
  return html`<div class="phase-line">
    <span class="muted">${label}</span>
    <${PhaseBar} phases=${phases} />
    <span><b>${percent(phases[largest.key], totalOf(phases))}</b> ${largest.label}</span>
  </div>`;
}

/** @param {{route: Route, params: URLSearchParams}} props */
function Row({ route, params }) {
  const traces = withParams(carrying("/", params, ["from", "to"]), {
    service: route.service,
    route: route.route,
  });
  /** Rounded down, so that the request at the percentile is among them. @param {number} nanos */
  const slowerThan = (nanos) => {
    const href = withParams(traces, {
      minDuration: `${Math.floor(nanos / 1e3) / 1e3}ms`,
      sort: "slowest",
    });
    return html`<td class="number"><${Link} href=${href} class="link" title="Show the traces at least this slow">${duration(nanos)}<//></td>`;
  };
  const failures = html`<${Link} href=${withParams(traces, { status: "error" })} title="Show ${counted(route.errors, "failed request")}">
    <${ErrorBadge}>${percent(route.errors, route.count)}<//>
  <//>`;
  return html`<tr>
    <td class="route-cell">
      <${Link} href=${withParams(traces, { sort: "slowest" })} title=${route.route}>${route.route}<//>
      <${Service} name=${route.service} />
    </td>
    <td class="number">${count(route.count)}</td>
    <td class="number muted">${route.errors ? failures : "0%"}</td>
    ${[route.p50Nanos, route.p95Nanos, route.p99Nanos].map(slowerThan)}
    <td class="phase-cell">
      ${
        totalOf(route.phases) > route.phases.other
          ? html`<${PhaseLine} label="All" phases=${route.phases} /><${PhaseLine} label="Slowest 5%" phases=${route.slowPhases} />`
          : html`<span class="hint">No lifecycle spans</span>`
      }
    </td>
  </tr>`;
}

/** @param {{params: URLSearchParams}} props */
export function RoutesPage({ params }) {
  useTitle("Routes");
  /** @type {import("../api.js").Answer<{routes: Route[], more: boolean}>} */
  const { data, error } = useApi(carrying("/api/routes", params, ["service", "from", "to"]), 2000);
  const [order] = COLUMNS.find(([key]) => key === params.get("sort")) ?? ["p95Nanos"];
  /** @param {Route} route */
  const rank = (route) => (order === "errors" ? route.errors / route.count : route[order]);
  const routes = [...(data?.routes ?? [])].sort((a, b) => rank(b) - rank(a));
  const table = html`<table class="rows routes" aria-label="Routes">
    <thead><tr>
      <th>Route</th>
      ${COLUMNS.map(
        ([key, name]) => html`<th class="number" aria-sort=${key === order ? "descending" : "none"}>
          <button type="button" onClick=${() => setParams({ sort: key })}>${name}</button>
        </th>`,
      )}
      <th class="phase-cell">Time by phase</th>
    </tr></thead>
    <tbody>${routes.map((route) => html`<${Row} key=${`${route.service} ${route.route}`} route=${route} params=${params} />`)}</tbody>
  </table>`;
  return html`<main class="page">
    <div class="filter-row" role="search"><${ServiceFilter} params=${params} /><${TimeFilter} params=${params} /></div>
    <${Problem} error=${error} />
    ${
      data &&
      html`<section class="card">
        <header class="card-head">
          <h1>${counted(routes.length, "route")}</h1>
          <span class="hint grow">${data.more && "Only the latest requests and the busiest routes are counted"}</span>
          ${PHASES.map(({ key, label }) => html`<span class="key"><i class="phase-${key}" />${label}</span>`)}
        </header>
        ${routes.length ? table : html`<p class="empty">No requests here. A route comes from a lifecycle span, or from a server span with http.route.</p>`}
      </section>`
    }
  </main>`;
}
