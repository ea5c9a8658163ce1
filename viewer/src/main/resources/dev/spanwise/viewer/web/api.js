import { useLayoutEffect, useState } from "./preact.js";

/**
 * @typedef {object} Summary
 * @property {string} traceId
 * @property {string} name
 * @property {string} service
 * @property {"finished" | "running" | "abandoned"} state
 * @property {string} startTimeUnixNano
 * @property {number} durationNanos
 * @property {number} spans
 * @property {number} openSpans
 * @property {number} errors
 * @property {number} aiSpans
 * @property {number} tokens
 * @property {boolean} hasRoot
 * @property {number} revision
 */

/** @template T @typedef {{data?: T, error?: string, status?: number}} Answer */

/** @param {string} url @param {RequestInit} [options] @returns {Promise<Answer<any>>} */
export async function call(url, options) {
  try {
    const response = await fetch(url, options);
    const body = await response.json();
    return response.ok ? { data: body } : { error: body.message, status: response.status };
  } catch {
    return { error: "the viewer does not answer; is it still running?" };
  }
}

/**
 * Loads now and then again and again, but less often if loading is slow and not in a hidden tab.
 * The last data stays while a load is under way or fails.
 *
 * @template T
 * @param {(signal: AbortSignal) => Promise<Answer<T>>} load
 * @param {number} everyMillis 0 loads once
 * @param {unknown[]} inputs a change of these loads at once
 * @returns {Answer<T>}
 */
export function usePolling(load, everyMillis, inputs) {
  const [answer, setAnswer] = useState(/** @type {Answer<T>} */ ({}));
  useLayoutEffect(() => {
    const stop = new AbortController();
    let timer = 0;
    /** @param {boolean} first */
    const poll = async (first) => {
      const started = performance.now();
      if (first || !document.hidden) {
        const next = await load(stop.signal);
        if (stop.signal.aborted) return;
        setAnswer((last) => ({ data: last.data, ...next }));
      }
      const wait = Math.max(everyMillis, Math.min(5000, 3 * (performance.now() - started)));
      if (everyMillis) timer = setTimeout(poll, wait, false);
    };
    poll(true);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [everyMillis, ...inputs]);
  return answer;
}

/** @param {string} url @param {number} everyMillis @param {unknown} [version] @returns {Answer<any>} */
export function useApi(url, everyMillis, version) {
  return usePolling((signal) => call(url, { signal }), everyMillis, [url, version]);
}
