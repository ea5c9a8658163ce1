import { Importer } from "./importer.js";
import { ListPage } from "./list/page.js";
import { Link, useLocation } from "./location.js";
import { html, render, useErrorBoundary } from "./preact.js";
import { RoutesPage } from "./routes/page.js";
import { TracePage } from "./trace/page.js";
import { IconButton, Problem } from "./widgets.js";

let lastList = "/";

function switchTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  localStorage.setItem("spanwise.theme", root.dataset.theme);
}

addEventListener("keydown", (event) => {
  const search = document.querySelector("input[type=search]");
  const typing = event.target instanceof HTMLInputElement;
  if (event.key === "/" && !typing && search instanceof HTMLInputElement) {
    event.preventDefault();
    search.select();
  }
});

/** @param {{url: URL}} props */
function Page({ url }) {
  const [failure] = useErrorBoundary();
  if (failure) {
    return html`<main class="page"><${Problem} error="This view failed: ${failure.message}" /></main>`;
  }
  const [, section, traceId] = url.pathname.split("/");
  const params = url.searchParams;
  if (section === "routes") return html`<${RoutesPage} params=${params} />`;
  if (traceId) return html`<${TracePage} traceId=${traceId} params=${params} back=${lastList} />`;
  lastList = url.pathname + url.search;
  return html`<${ListPage} params=${params} />`;
}

function App() {
  const url = useLocation();
  const inRoutes = url.pathname === "/routes";
  return html`
    <header class="top">
      <${Link} href="/" class="brand"><img src="/assets/icon.svg" alt="" />Spanwise<//>
      <nav class="tabs">
        <${Link} href="/" aria-current=${inRoutes ? "false" : "page"}>Traces<//>
        <${Link} href="/routes" aria-current=${inRoutes ? "page" : "false"}>Routes<//>
      </nav>
      <${Importer} />
      <${IconButton} icon="theme" label="Switch theme" onClick=${switchTheme} />
    </header>
    <${Page} key=${url.pathname} url=${url} />
  `;
}

render(html`<${App} />`, document.body);
