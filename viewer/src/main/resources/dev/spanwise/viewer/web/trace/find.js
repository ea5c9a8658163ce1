import { call, usePolling } from "../api.js";
import { count } from "../format.js";
import { setParams, withParams } from "../location.js";
import { html, useMemo } from "../preact.js";
import { Icon, TextField } from "../widgets.js";
import { following, select } from "./keys.js";

/** @import {SpanNode, Tree} from "./tree.js" */

/** The ids of the spans that hold a text. The server looks, since only it has the attributes. @param {string} traceId @param {string} text @param {number} revision */
export function useMatches(traceId, text, revision) {
  /** @type {import("../api.js").Answer<{spanIds: string[]} | null>} */
  const { data } = usePolling(
    async (signal) =>
      text
        ? call(withParams(`/api/traces/${traceId}/matches`, { q: text }), { signal })
        : { data: null },
    0,
    [text, revision],
  );
  return useMemo(() => (data ? new Set(data.spanIds) : null), [data]);
}

/** @param {{tree: Tree, text: string, matches: Set<string> | null, selected?: SpanNode}} props */
export function Find({ tree, text, matches, selected }) {
  const found = useMemo(
    () => (matches ? tree.nodes.filter(({ id }) => matches.has(id)) : []),
    [tree.nodes, matches],
  );
  /** @param {KeyboardEvent & {currentTarget: HTMLElement}} event */
  const onKeyDown = (event) => {
    if (event.key === "Enter") select(following(found, selected, event.shiftKey));
    if (event.key === "Escape") event.currentTarget.blur();
  };
  const position = selected ? found.indexOf(selected) + 1 : 0;
  const tally = position
    ? `${count(position)} of ${count(found.length)}`
    : `${count(found.length)} found`;
  return html`<label class="with-icon find" title="Enter goes to the next match">
    <${Icon} name="search" />
    <${TextField} type="search" label="Find in trace" placeholder="Find in names and attributes" value=${text}
      onKeyDown=${onKeyDown} onCommit=${(/** @type {string} */ find) => setParams({ find })} />
    ${matches && html`<output>${tally}</output>`}
  </label>`;
}
