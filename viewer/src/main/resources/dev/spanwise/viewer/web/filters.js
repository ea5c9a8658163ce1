import { useApi } from "./api.js";
import { clock } from "./format.js";
import { setParams, withParams } from "./location.js";
import { html } from "./preact.js";

/** @typedef {{params: URLSearchParams}} Props */

const RANGES = [
  ["", "Any time"],
  ["5m", "Last 5 minutes"],
  ["15m", "Last 15 minutes"],
  ["1h", "Last hour"],
  ["24h", "Last 24 hours"],
  ["7d", "Last 7 days"],
];

/** A URL with those parameters of this view that are named. @param {string} path @param {URLSearchParams} params @param {string[]} names */
export function carrying(path, params, names) {
  return withParams(path, Object.fromEntries(names.map((name) => [name, params.getAll(name)])));
}

/** @param {{label: string, value: string, options: string[][], onChange: (value: string) => void}} props */
function Select({ label, value, options, onChange }) {
  const all = options.some(([known]) => known === value) ? options : [...options, [value, value]];
  return html`<select aria-label=${label} class=${value ? "set" : ""}
      onChange=${(/** @type {{currentTarget: HTMLSelectElement}} */ event) => onChange(event.currentTarget.value)}>
    ${all.map(([option, text]) => html`<option key=${option} value=${option} selected=${option === value}>${text}</option>`)}
  </select>`;
}

/** Chooses the value of one parameter. @param {Props & {name: string, label: string, options: string[][]}} props */
export function Choice({ params, name, label, options }) {
  return html`<${Select} label=${label} options=${options} value=${params.get(name) ?? ""}
    onChange=${(/** @type {string} */ value) => setParams({ [name]: value })} />`;
}

/** The service and, if asked for, the span names that it has. @param {Props & {withNames?: boolean}} props */
export function ServiceFilter({ params, withNames }) {
  const { data } = useApi(carrying("/api/names", params, ["service"]), 3000);
  /** @param {string} any @param {string[]} [values] */
  const options = (any, values = []) => [["", any], ...values.filter(Boolean).map((v) => [v, v])];
  return html`
    <${Choice} params=${params} name="service" label="Service" options=${options("All services", data?.services)} />
    ${withNames && html`<${Choice} params=${params} name="name" label="Span name" options=${options("All span names", data?.names)} />`}
  `;
}

/** @param {Props} props */
export function TimeFilter({ params }) {
  const from = params.get("from") ?? "";
  const to = params.get("to") ?? "";
  /** @param {string} time */
  const show = (time) => (Date.parse(time) ? clock(Date.parse(time)) : time);
  const custom = to ? [["custom", `${show(from)} to ${show(to)}`]] : [];
  return html`<${Select} label="Time" value=${to ? "custom" : from} options=${[...RANGES, ...custom]}
    onChange=${(/** @type {string} */ value) => setParams({ from: value, to: null })} />`;
}
