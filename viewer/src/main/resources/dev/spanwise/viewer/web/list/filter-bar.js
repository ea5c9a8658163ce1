import { Choice, ServiceFilter, TimeFilter } from "../filters.js";
import { Link, setParams } from "../location.js";
import { html } from "../preact.js";
import { Icon, IconButton, TextField } from "../widgets.js";

export const FILTERS = [
  "q",
  "service",
  "name",
  "route",
  "attr",
  "status",
  "minDuration",
  "maxDuration",
  "from",
  "to",
];

const STATUSES = [
  ["", "Any status"],
  ["error", "With errors"],
  ["ok", "No errors"],
  ["running", "Running"],
  ["abandoned", "Abandoned"],
];

/** @param {{params: URLSearchParams}} props */
export function FilterBar({ params }) {
  /** @param {string} name */
  const bind = (name) => ({
    value: params.get(name) ?? "",
    onCommit: (/** @type {string} */ value) => setParams({ [name]: value }),
  });
  /** @param {KeyboardEvent & {currentTarget: HTMLInputElement}} event */
  const addAttribute = ({ key, currentTarget }) => {
    const filter = currentTarget.value.trim().replace(/\s*=\s*/, "=");
    if (key !== "Enter" || !filter) return;
    setParams({ attr: [...new Set([...params.getAll("attr"), filter])] });
    currentTarget.value = "";
  };
  /** @param {string} name @param {string} prefix */
  const chips = (name, prefix) =>
    params.getAll(name).map((value, _, all) => {
      const remove = () => setParams({ [name]: all.filter((other) => other !== value) });
      return html`<span class="chip"><span>${prefix}${value}</span>
        <${IconButton} icon="close" label="Remove ${value}" onClick=${remove} />
      </span>`;
    });
  return html`<div class="filters" role="search">
    <div class="filter-row">
      <label class="with-icon grow">
        <${Icon} name="search" />
        <${TextField} type="search" label="Search" placeholder="Search names, values, errors or a trace id" ...${bind("q")} />
      </label>
      <label class="with-icon attribute-filter">
        <${Icon} name="filter" />
        <input aria-label="Attribute" placeholder="Attribute: key=value, then Enter" onKeyDown=${addAttribute} />
      </label>
    </div>
    <div class="filter-row">
      <${ServiceFilter} params=${params} withNames />
      <${Choice} params=${params} name="status" label="Status" options=${STATUSES} />
      <${TimeFilter} params=${params} />
      <span class="duration-filter">
        <${TextField} label="Shortest duration" placeholder="Min: 50ms" ...${bind("minDuration")} />
        <${TextField} label="Longest duration" placeholder="Max: 2s" ...${bind("maxDuration")} />
      </span>
      ${chips("route", "Route: ")} ${chips("attr", "")}
      ${FILTERS.some((name) => params.has(name)) && html`<${Link} href="/" class="link">Clear filters<//>`}
    </div>
  </div>`;
}
