package dev.spanwise.benchmarks.viewer;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Times the waterfall of one trace in Chromium. */
final class PageTimer {
  private static final String WHEN_DRAWN =
      """
      window.drawn = new Promise(done => new MutationObserver(() => {
        if (document.querySelector('.span-row')) requestAnimationFrame(() => setTimeout(() => done(performance.now())));
      }).observe(document, {childList: true, subtree: true}));
      """;
  private static final String SCROLL =
      """
      async pixels => {
        const scroller = document.querySelector('.scroller');
        const gaps = [];
        let last = await new Promise(requestAnimationFrame);
        for (let frame = 0; frame < 300; frame++) {
          scroller.scrollTop += pixels;
          const now = await new Promise(requestAnimationFrame);
          gaps.push(now - last);
          last = now;
        }
        gaps.sort((a, b) => a - b);
        return `median ${gaps[150].toFixed(1)} ms, p95 ${gaps[285].toFixed(1)} ms, worst ${gaps[299].toFixed(1)} ms`;
      }
      """;

  private PageTimer() {}

  static void measure(Path chromium, String url, String traceId) {
    try (Playwright playwright =
            Playwright.create(
                new Playwright.CreateOptions()
                    .setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        Browser browser =
            playwright
                .chromium()
                .launch(
                    new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium)
                        .setArgs(
                            List.of(
                                "--disable-gpu",
                                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost")))) {
      Page page = browser.newPage();
      // As a user does, and so that Chromium's own start is not counted.
      page.navigate(url);
      page.waitForSelector(".row-link");
      page.waitForTimeout(2000);
      page.addInitScript(WHEN_DRAWN);
      for (int attempt = 1; attempt <= 3; attempt++) {
        page.navigate(url + "/traces/" + traceId);
        System.out.printf(
            "open 100,000 spans, attempt %d: %s ms%n",
            attempt, page.evaluate("window.drawn.then(Math.round)"));
      }
      for (int pixels : List.of(100, 8000)) {
        System.out.printf("frames at %d px each: %s%n", pixels, page.evaluate(SCROLL, pixels));
      }
    }
  }
}
