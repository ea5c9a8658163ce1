/**
 * @typedef {object} AnyValue
 * @property {string} [stringValue]
 * @property {string} [intValue] a string, since it may be past 2^53
 * @property {boolean} [boolValue]
 * @property {number | string} [doubleValue]
 * @property {string} [bytesValue]
 * @property {{values?: AnyValue[]}} [arrayValue]
 * @property {{values?: Attribute[]}} [kvlistValue]
 *
 * @typedef {{key?: string, value?: AnyValue}} Attribute
 * @typedef {{attributes?: Attribute[], droppedAttributesCount?: number}} Attributed
 * @typedef {Attributed & {name?: string, timeUnixNano?: string}} SpanEvent
 * @typedef {Attributed & {traceId?: string, spanId?: string}} SpanLink
 *
 * @typedef {object} SpanFields
 * @property {string} spanId
 * @property {number} [kind]
 * @property {string} [traceState]
 * @property {string} [startTimeUnixNano]
 * @property {{code?: number, message?: string}} [status]
 * @property {SpanEvent[]} [events]
 * @property {SpanLink[]} [links]
 * @property {number} [droppedEventsCount]
 * @property {number} [droppedLinksCount]
 * @property {Attributed} [resource]
 * @property {Attributed & {name?: string, version?: string}} [scope]
 *
 * @typedef {Attributed & SpanFields} Span
 * @typedef {{resourceSpans: {resource?: Attributed, scopeSpans: {scope?: Attributed, spans: Span[]}[]}[]}} Otlp
 */

/** Each span, with its resource and scope. @param {Otlp} otlp @returns {Span[]} */
export function spansOf(otlp) {
  return otlp.resourceSpans.flatMap(({ resource, scopeSpans }) =>
    scopeSpans.flatMap(({ scope, spans }) => spans.map((span) => ({ ...span, resource, scope }))),
  );
}

/** A value as exact text: a string as it is, anything else as JSON. @param {AnyValue} [value] */
export function valueText(value = {}) {
  return value.stringValue ?? value.bytesValue ?? valueJson(value);
}

/** @param {AnyValue} [value] @returns {string} */
function valueJson(value = {}) {
  if (value.arrayValue) {
    return `[${(value.arrayValue.values ?? []).map((item) => valueJson(item)).join(", ")}]`;
  }
  if (value.kvlistValue) {
    const entries = (value.kvlistValue.values ?? []).map(
      (entry) => `${JSON.stringify(entry.key ?? "")}: ${valueJson(entry.value)}`,
    );
    return `{${entries.join(", ")}}`;
  }
  const text = value.stringValue ?? value.bytesValue;
  if (text !== undefined) return JSON.stringify(text);
  if (Object.is(value.doubleValue, -0)) return "-0";
  return String(value.intValue ?? value.doubleValue ?? value.boolValue ?? null);
}

/** The text of the first of these attributes that is present. @param {Attributed} owner @param {string[]} keys */
export function attribute(owner, ...keys) {
  for (const key of keys) {
    const found = owner.attributes?.find((candidate) => candidate.key === key);
    if (found) return valueText(found.value);
  }
  return undefined;
}
