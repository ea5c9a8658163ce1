import { duration, percent, share } from "./format.js";
import { html } from "./preact.js";

/** @typedef {Record<string, number>} Phases nanoseconds by the key of a phase */

export const PHASES = [
  { key: "before", label: "Interceptors before", spanName: "Interceptors:before" },
  { key: "arguments", label: "Arguments", spanName: "Arguments:resolve" },
  { key: "handler", label: "Handler", spanName: "Handler:" },
  { key: "response", label: "Response", spanName: "Response:write" },
  { key: "after", label: "Interceptors after", spanName: "Interceptors:after" },
  { key: "other", label: "Outside the phases" },
];

/** @param {Phases} phases */
export const totalOf = (phases) => PHASES.reduce((sum, { key }) => sum + phases[key], 0);

/** @param {{phases: Phases}} props */
export function PhaseBar({ phases }) {
  const whole = totalOf(phases);
  return html`<div class="phase-bar">
    ${PHASES.filter(({ key }) => phases[key] > 0).map(
      ({ key, label }) => html`<i class="phase-${key}" style=${{ width: share(phases[key], whole) }}
        title="${label}: ${duration(phases[key])}, ${percent(phases[key], whole)}" />`,
    )}
  </div>`;
}
