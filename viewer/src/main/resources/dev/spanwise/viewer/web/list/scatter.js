import { clock, duration, millis } from "../format.js";
import { navigate, withParams } from "../location.js";
import { html, useState } from "../preact.js";
import { serviceClass, useBrush, useSize } from "../widgets.js";

/** @import {Summary} from "../api.js" */

const MARGIN = { left: 58, right: 18, top: 12, bottom: 24 };
const REACH_PIXELS = 12;
const SECONDS = new Intl.NumberFormat("en-US", { notation: "compact" });
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 10800, 21600, 86400];

/** Time runs across; duration runs up, by powers of ten. @param {Summary[]} traces @param {number} width @param {number} height */
function scales(traces, width, height) {
  const times = traces.map((trace) => millis(trace.startTimeUnixNano));
  const powers = traces.map((trace) => Math.log10(Math.max(1000, trace.durationNanos)));
  const padding = Math.max(1000, (Math.max(...times) - Math.min(...times)) / 60);
  const first = Math.min(...times) - padding;
  const span = Math.max(...times) + padding - first;
  const low = Math.floor(Math.min(...powers));
  const high = Math.max(low + 1, Math.ceil(Math.max(...powers)));
  const across = width - MARGIN.left - MARGIN.right;
  const up = height - MARGIN.top - MARGIN.bottom;
  /** @param {number} time */
  const x = (time) => MARGIN.left + ((time - first) / span) * across;
  /** @param {number} power */
  const y = (power) => MARGIN.top + ((high - power) / (high - low)) * up;
  const least = span / 1000 / Math.max(1, across / (clock(first).length * 7 + 70));
  const step = 1000 * (TIME_STEPS.find((s) => s >= least) ?? 86400 * Math.ceil(least / 86400));
  const timeTicks = [];
  for (let time = Math.ceil(first / step) * step; time < first + span; time += step) {
    if (x(time) < width - clock(time).length * 4)
      timeTicks.push({ x: x(time), label: clock(time) });
  }
  const powerTicks = [];
  for (let power = low; power <= high; power += Math.ceil((high - low) / 6)) {
    powerTicks.push({
      y: y(power),
      label: power < 11 ? duration(10 ** power) : `${SECONDS.format(10 ** (power - 9))} s`,
    });
  }
  return {
    points: traces.map((trace, i) => ({ trace, x: x(times[i]), y: y(powers[i]) })),
    timeTicks,
    powerTicks,
    /** @param {number} pixel */
    timeAt: (pixel) => new Date(first + ((pixel - MARGIN.left) / across) * span).toISOString(),
    /** @param {number} pixel */
    nanosAt: (pixel) => 10 ** (high - ((pixel - MARGIN.top) / up) * (high - low)),
  };
}

/** @param {{traces: Summary[]}} props */
export function Scatter({ traces }) {
  const { ref, width, height } = useSize();
  const [hoveredId, setHoveredId] = useState("");
  const { points, timeTicks, powerTicks, timeAt, nanosAt } = scales(
    traces,
    width || 800,
    height || 160,
  );
  const hovered = points.find(({ trace }) => trace.traceId === hoveredId);
  /** @param {number} pixel */
  const durationAt = (pixel) => `${Number((nanosAt(pixel) / 1e6).toPrecision(3))}ms`;
  const { box, onPointerDown } = useBrush(
    ({ left, right, top, bottom }) => {
      const tall = bottom - top > REACH_PIXELS;
      /** @type {import("../location.js").Changes} */
      const durations = tall
        ? { minDuration: durationAt(bottom), maxDuration: durationAt(top) }
        : {};
      navigate(withParams("", { from: timeAt(left), to: timeAt(right), ...durations }));
    },
    () => hovered && navigate(`/traces/${hoveredId}`),
  );
  /** @param {PointerEvent} event */
  const onPointerMove = ({ offsetX, offsetY }) => {
    /** @param {{x: number, y: number}} point */
    const distance = ({ x, y }) => Math.hypot(x - offsetX, y - offsetY);
    const nearest = points.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    setHoveredId(distance(nearest) < REACH_PIXELS ? nearest.trace.traceId : "");
  };
  return html`<div class="scatter ${hovered ? "pointing" : ""}" ref=${ref} onPointerDown=${onPointerDown}
      onPointerMove=${onPointerMove} onPointerLeave=${() => setHoveredId("")}>
    <svg role="img" aria-label="Duration of each trace over time">
      ${powerTicks.map(
        ({ y, label }) => html`<line x1=${MARGIN.left} x2=${width - MARGIN.right} y1=${y} y2=${y} />
          <text x=${MARGIN.left - 8} y=${y + 4} text-anchor="end">${label}</text>`,
      )}
      ${timeTicks.map(({ x, label }) => html`<text x=${x} y=${height - 6} text-anchor="middle">${label}</text>`)}
      ${points.map(({ trace, x, y }) =>
        trace.errors
          ? html`<path class="point failed" d="M${x - 3.5} ${y - 3.5}l7 7m0 -7l-7 7" />`
          : html`<circle class="point ${trace.state} ${serviceClass(trace.service)}" cx=${x} cy=${y} r="3.5" />`,
      )}
      ${hovered && html`<circle class="halo" cx=${hovered.x} cy=${hovered.y} r="7.5" />`}
      ${box && html`<rect class="brush" x=${box.left} y=${box.top} width=${box.right - box.left} height=${Math.max(1, box.bottom - box.top)} />`}
    </svg>
    ${
      hovered &&
      !box &&
      html`<div class="tooltip ${hovered.x > width / 2 ? "flipped" : ""}" style=${{ left: hovered.x, top: hovered.y }}>
        <b>${duration(hovered.trace.durationNanos)}</b> ${hovered.trace.name}
      </div>`
    }
  </div>`;
}
