import { html } from "../preact.js";
import { CopyButton } from "../widgets.js";

/** @param {{title: string, code: string}} props */
function Recipe({ title, code }) {
  return html`<section class="recipe card">
    <header><h2>${title}</h2><${CopyButton} text=${code} label="Copy: ${title}" /></header>
    <pre>${code}</pre>
  </section>`;
}

const JAVA = `try (Spanwise spanwise = Spanwise.builder()
    .setting("otel.exporter.otlp.endpoint", "${location.origin}")
    .setting("spanwise.live", "true")
    .start()) {
  Spans.startSpan("hello").end();
}`;

const openedSeconds = Math.floor(Date.now() / 1000);

function curl() {
  return `curl ${location.origin}/v1/traces -H 'Content-Type: application/json' -d '{
  "resourceSpans": [{"scopeSpans": [{"spans": [{"name": "hello",
    "traceId": "5b8aa5a2d2c872e8321cf37308d69df2", "spanId": "051581bf3cb55c13",
    "startTimeUnixNano": "${openedSeconds}000000000", "endTimeUnixNano": "${openedSeconds}250000000"
  }]}]}]}'`;
}

export function Welcome() {
  const endpoint = `export OTEL_EXPORTER_OTLP_ENDPOINT=${location.origin}`;
  return html`<main class="page welcome">
    <span class="badge running">listening</span>
    <h1>Send your first span</h1>
    <p>Traces appear here as they arrive. You can also drop an OTLP JSON file on this page.</p>
    <${Recipe} title="From Java, with Spanwise" code=${JAVA} />
    <${Recipe} title="From any OpenTelemetry SDK" code=${`${endpoint}\nexport OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf`} />
    <${Recipe} title="From a terminal" code=${curl()} />
  </main>`;
}
