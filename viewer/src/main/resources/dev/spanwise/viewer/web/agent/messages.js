/**
 * One part of a message, in the terms of OpenTelemetry's GenAI conventions.
 *
 * @typedef {{role: string, type: string, text: string, id?: string, name?: string}} Part
 */

/** Keeps numbers as they are written, where the browser can. @param {string} text @returns {unknown} */
function parseExactly(text) {
  const { rawJSON } = /** @type {{rawJSON?: (source: string) => unknown}} */ (
    /** @type {unknown} */ (JSON)
  );
  /** @param {string} _key @param {unknown} value @param {{source: string}} [context] */
  const revive = (_key, value, context) =>
    typeof value === "number" && rawJSON && context ? rawJSON(context.source) : value;
  try {
    return JSON.parse(text, revive);
  } catch {
    return undefined;
  }
}

/** @param {unknown} value */
const asText = (value) => (typeof value === "string" ? value : (JSON.stringify(value) ?? ""));

/** @param {any} part @param {string} role @returns {Part} */
function readPart(part, role) {
  const type = typeof part?.type === "string" ? part.type : "text";
  const id = asText(part?.id ?? "");
  if (type === "tool_call")
    return { role, type, id, name: asText(part.name), text: asText(part.arguments) };
  if (type === "tool_call_response")
    return { role, type, id, text: asText(part.response ?? part.result) };
  if (type === "text" || type === "reasoning")
    return { role, type, text: asText(part?.content ?? part?.text ?? part) };
  return {
    role,
    type,
    text: asText(
      part.uri ??
        part.file_id ??
        (part.content?.length < 200 ? part.content : null) ??
        part.mime_type ??
        part,
    ),
  };
}

/**
 * Reads an array of messages or of bare parts. Any other text, such as JSON that a length limit
 * cut, is one part.
 *
 * @param {string | undefined} text
 * @param {string} role of what names no role
 * @returns {Part[]}
 */
export function readParts(text, role) {
  if (!text) return [];
  const parsed = parseExactly(text);
  const items = [parsed].flat();
  if (!items.every((/** @type {any} */ item) => item?.role || item?.type)) {
    return [{ role, type: "text", text: typeof parsed === "string" ? parsed : text }];
  }
  return items.flatMap((/** @type {any} */ item) =>
    item.role
      ? [item.parts ?? item.content ?? []].flat().map((part) => readPart(part, asText(item.role)))
      : [readPart(item, role)],
  );
}

/** Each model call repeats the conversation so far. This tells what is new. */
export class Transcript {
  /** @type {Map<string, number>} */
  #told = new Map();

  /** @param {Part} part */
  static #key({ role, type, id, name, text }) {
    return `${type}\n${id || `${role}\n${name ?? ""}\n${text.trim()}`}`;
  }

  /** Counts, so that a user who says "yes" twice is shown twice. @param {Part[]} parts */
  unheard(parts) {
    /** @type {Map<string, number>} */
    const times = new Map();
    return this.add(
      parts.filter((part) => {
        const key = Transcript.#key(part);
        times.set(key, (times.get(key) ?? 0) + 1);
        return (times.get(key) ?? 0) > (this.#told.get(key) ?? 0);
      }),
    );
  }

  /** @param {Part[]} parts */
  add(parts) {
    for (const part of parts) {
      const key = Transcript.#key(part);
      this.#told.set(key, (this.#told.get(key) ?? 0) + 1);
    }
    return parts;
  }
}
