package dev.spanwise.viewer.page;

import static dev.spanwise.viewer.fixtures.Samples.spanId;
import static dev.spanwise.viewer.fixtures.Samples.traceId;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import dev.spanwise.viewer.fixtures.RunningViewer;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real page in the machine's Chromium. A script error or a policy violation fails the test. */
abstract class PageTestBase {
  private static final Optional<Path> CHROMIUM = findChromium();
  private static final String NO_BROWSER =
      "The viewer's browser tests are skipped: no Chromium is on PATH or in SPANWISE_BROWSER.";

  private static Browser browser;

  @RegisterExtension final RunningViewer viewer = new RunningViewer();
  Page page;

  private final List<String> faults = new ArrayList<>();

  private static Optional<Path> findChromium() {
    String given = System.getProperty("spanwise.browser", System.getenv("SPANWISE_BROWSER"));
    Stream<Path> candidates =
        given != null
            ? Stream.of(Path.of(given))
            : Stream.of("chromium", "chromium-browser", "google-chrome", "chrome.exe")
                .flatMap(
                    name ->
                        Stream.of(System.getenv("PATH").split(File.pathSeparator))
                            .map(folder -> Path.of(folder, name)));
    return candidates.filter(Files::isExecutable).findFirst();
  }

  @BeforeAll
  static void launchBrowserOnce() throws IOException {
    if (CHROMIUM.isEmpty()) {
      assertThat(Boolean.getBoolean("spanwise.browser.required")).as(NO_BROWSER).isFalse();
      // Past Surefire, which sends System.err to a file.
      new FileOutputStream(FileDescriptor.err).write((NO_BROWSER + "\n").getBytes(UTF_8));
    }
    if (CHROMIUM.isPresent() && browser == null) {
      // The driver ends with this JVM, and takes the browser with it.
      browser =
          Playwright.create(
                  new Playwright.CreateOptions()
                      .setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")))
              .chromium()
              .launch(
                  new BrowserType.LaunchOptions()
                      .setExecutablePath(CHROMIUM.get())
                      .setArgs(
                          List.of(
                              "--disable-gpu",
                              "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost")));
      PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
    }
  }

  @BeforeEach
  void openTab() {
    assumeTrue(CHROMIUM.isPresent(), NO_BROWSER);
    page =
        browser.newPage(
            new Browser.NewPageOptions()
                .setViewportSize(1280, 720)
                .setPermissions(List.of("clipboard-read", "clipboard-write")));
    page.onPageError(faults::add);
    page.onConsoleMessage(
        message -> {
          if (message.type().equals("error")
              && !message.text().startsWith("Failed to load resource")) {
            faults.add(message.text());
          }
        });
  }

  @AfterEach
  void closeTab() {
    if (page != null) {
      page.close();
    }
    assertThat(faults).isEmpty();
  }

  void open(String path) {
    page.navigate(viewer.url + path);
  }

  void openTrace(long trace) {
    open("/traces/" + traceId(trace));
    rows().first().waitFor();
  }

  LocatorAssertions expect(String selector) {
    return expect(page.locator(selector));
  }

  static LocatorAssertions expect(Locator locator) {
    return PlaywrightAssertions.assertThat(locator);
  }

  void expectTexts(String selector, String... texts) {
    expect(selector).hasText(texts);
  }

  void expectInUrl(String text) {
    page.waitForCondition(() -> page.url().contains(text));
  }

  Locator rows() {
    return page.locator(".span-row");
  }

  Locator row(long span) {
    return page.locator("#span-" + spanId(span));
  }

  Locator labelled(String label) {
    return page.getByLabel(label, new Page.GetByLabelOptions().setExact(true));
  }

  void clickButton(String name) {
    page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true))
        .click();
  }

  /** Drags between two points of an element, given as shares of its width and height. */
  void drag(String selector, double fromX, double fromY, double toX, double toY) {
    var box = page.locator(selector).boundingBox();
    page.mouse().move(box.x + box.width * fromX, box.y + box.height * fromY);
    page.mouse().down();
    page.mouse().move(box.x + box.width * toX, box.y + box.height * toY);
    page.mouse().up();
  }
}
