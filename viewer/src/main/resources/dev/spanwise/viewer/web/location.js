import { html, useLayoutEffect, useState } from "./preact.js";

/** @typedef {Record<string, string | string[] | null>} Changes */

// Browsers limit how often the address may change, and a zoom gesture would pass that limit.
const WRITE_EVERY_MILLIS = 350;

let current = new URL(location.href);
let notify = () => {};
let writeTimer = 0;
let lastWrite = Number.NEGATIVE_INFINITY;

addEventListener("popstate", () => {
  clearTimeout(writeTimer);
  current = new URL(location.href);
  notify();
});

function writeAddress() {
  clearTimeout(writeTimer);
  lastWrite = performance.now();
  history.replaceState(null, "", current);
}

/** The URL, which holds the state of every view. For the root component. */
export function useLocation() {
  const [, setUrl] = useState(current);
  useLayoutEffect(() => {
    notify = () => setUrl(current);
  }, []);
  return current;
}

/** @param {string} href */
export function navigate(href) {
  writeAddress();
  current = new URL(href, current);
  history.pushState(null, "", current);
  notify();
}

/** @param {string} base @param {Changes} changes an empty value removes its parameter */
export function withParams(base, changes) {
  const url = new URL(base, current);
  for (const [name, values] of Object.entries(changes)) {
    url.searchParams.delete(name);
    for (const value of [values].flat()) {
      if (value) url.searchParams.append(name, value);
    }
  }
  return url.pathname + url.search;
}

/** Changes the state of this view, without a step in the history. @param {Changes} changes */
export function setParams(changes) {
  current = new URL(withParams("", changes), current);
  clearTimeout(writeTimer);
  const wait = lastWrite + WRITE_EVERY_MILLIS - performance.now();
  if (wait > 0) writeTimer = setTimeout(writeAddress, wait);
  else writeAddress();
  notify();
}

/** @param {{href: string, children: unknown}} props */
export function Link({ href, children, ...rest }) {
  /** @param {MouseEvent} event */
  const follow = (event) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(href);
  };
  return html`<a href=${href} onClick=${follow} ...${rest}>${children}</a>`;
}
