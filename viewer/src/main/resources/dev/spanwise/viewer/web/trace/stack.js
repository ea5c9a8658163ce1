import { counted } from "../format.js";
import { html } from "../preact.js";
import { CopyButton } from "../widgets.js";

const JAVA_FRAME = /^\s*at (?:[^\s(]*\/(?=[a-z]))?([^\s(]+)\(([^()]*)\)/;
const LIBRARY =
  /^(?:java|javax|jakarta|jdk|sun|com\.sun|kotlin|kotlinx|scala|reactor|picocli|io\.netty|io\.micrometer|io\.opentelemetry|dev\.langchain4j|dev\.spanwise(?!\.example)|org\.(?:springframework|apache|eclipse|hibernate|junit|h2))\./;
const MAX_LINES = 2000;
const MAX_FRAME_LENGTH = 1000;

/** The pattern's time grows with the square of a line's length. @param {string} line */
const frameOf = (line) => (line.length > MAX_FRAME_LENGTH ? null : JAVA_FRAME.exec(line));

/** @param {string} line */
function Line(line) {
  const frame = frameOf(line);
  if (!frame)
    return html`<div class=${/^\s*(?:Caused by|Suppressed)|^\S/.test(line) ? "cause" : "muted"}>${line}</div>`;
  const short = frame[1].split(".").slice(-2).join(".");
  return html`<div class="frame" title=${line.trim()}>${short} <span class="muted">${frame[2]}</span></div>`;
}

/** Folds runs of library frames, so that the application's own stand out. @param {{text: string}} props */
export function StackTrace({ text }) {
  const lines = text.trimEnd().split(/\r?\n/);
  /** @type {{library: boolean, lines: string[]}[]} */
  const runs = [];
  for (const line of lines.slice(0, MAX_LINES)) {
    const library = LIBRARY.test(frameOf(line)?.[1] ?? "");
    if (runs.at(-1)?.library !== library) runs.push({ library, lines: [] });
    runs.at(-1)?.lines.push(line);
  }
  return html`<div class="stack">
    <${CopyButton} text=${text} label="Copy the stack trace" />
    ${runs.map((run) =>
      run.library && run.lines.length > 1
        ? html`<details><summary>${counted(run.lines.length, "library frame")}</summary>${run.lines.map(Line)}</details>`
        : run.lines.map(Line),
    )}
    ${lines.length > MAX_LINES && html`<div class="muted">${counted(lines.length - MAX_LINES, "more line")}; copy to get all</div>`}
  </div>`;
}
