/** @type {[number, string][]} */
const UNITS = [
  [1e9, "s"],
  [1e6, "ms"],
  [1e3, "µs"],
];

/** @param {number} nanos @param {number} [digits] significant ones @returns {string} */
export function duration(nanos, digits = 3) {
  if (nanos < 0) return `−${duration(-nanos, digits)}`;
  const rounded = Number(nanos.toPrecision(digits));
  if (rounded >= 60e9 && digits <= 3) {
    const seconds = Math.round(nanos / 1e9);
    if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
    const hours = Math.floor(seconds / 3600);
    if (hours < 48) return `${hours} h ${Math.floor((seconds % 3600) / 60)} min`;
    return `${count(Math.floor(hours / 24))} days`;
  }
  const [size, unit] = UNITS.find(([least]) => rounded >= least) ?? [1, "ns"];
  return nanos === 0 ? "0" : `${Number((rounded / size).toPrecision(digits))} ${unit}`;
}

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en-US");
}

/** @param {number} value @param {string} noun */
export function counted(value, noun) {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** @param {number} part @param {number} whole */
export function percent(part, whole) {
  const share = whole > 0 ? (100 * part) / whole : 0;
  return share > 0 && share < 1 ? "<1%" : `${Math.round(share)}%`;
}

/** A CSS length. @param {number} part @param {number} whole */
export function share(part, whole) {
  return `${whole > 0 ? (100 * part) / whole : 0}%`;
}

/** @param {string} unixNanos */
export function millis(unixNanos) {
  return Number(BigInt(unixNanos) / 1_000_000n);
}

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

/** The local time, with the date unless that is today. @param {number} unixMillis */
export function clock(unixMillis) {
  const today = new Date(unixMillis).toDateString() === new Date().toDateString();
  return (today ? "" : `${DATE.format(unixMillis)}, `) + TIME.format(unixMillis);
}

/** A step of 1, 2 or 5 times a power of ten. @param {number} least */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;

/**
 * Indents a JSON object or array, or returns null for other text. Only white space changes: a trip
 * through JSON.parse would round large numbers.
 *
 * @param {string} text
 */
export function indentJson(text) {
  if (!/^\s*[[{]/.test(text)) return null;
  try {
    JSON.parse(text);
  } catch {
    return null;
  }
  let depth = 0;
  const newLine = () => `\n${"  ".repeat(Math.min(depth, 20))}`;
  const tokens = (text.match(JSON_TOKEN) ?? []).map((token) => {
    if (token === "{" || token === "[") {
      depth++;
      return token + newLine();
    }
    if (token === "}" || token === "]") {
      depth--;
      return newLine() + token;
    }
    if (token === ",") return token + newLine();
    return token === ":" ? ": " : token;
  });
  return tokens.join("");
}
