package dev.spanwise.viewer.page;

import static dev.spanwise.viewer.fixtures.Samples.failed;
import static dev.spanwise.viewer.fixtures.Samples.lifecycleRequest;
import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.options.FilePayload;
import dev.spanwise.viewer.fixtures.Client;
import dev.spanwise.viewer.fixtures.Samples;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ListPageTest extends PageTestBase {
  private static final String NAMES = ".row-link";

  private void sendThreeTraces() {
    viewer.send(
        request(
            "shop",
            Samples.with(span(1, 1, 0, "browse", 0, 20), "user", "ada"),
            failed(span(2, 1, 0, "pay", 600_000, 602_000), "card declined")));
    viewer.send(request("db", span(3, 1, 0, "vacuum", 1_200_000, 1_200_300)));
    viewer.setClock(1_260_000);
    open("/");
    expectTexts(NAMES, "vacuum", "pay", "browse");
  }

  @Test
  void theEmptyPageShowsARequestThatWorksAndTheListThenAppears() {
    open("/");
    expect("h1").hasText("Send your first span");
    String command = page.locator("pre").last().textContent();
    assertThat(command).startsWith("curl " + viewer.url + "/v1/traces");
    viewer.postJson(command.substring(command.indexOf("'{") + 1, command.lastIndexOf('\'')));
    expectTexts(NAMES, "hello");
  }

  @Test
  void filtersNarrowTheListAndLiveInTheUrl() {
    sendThreeTraces();
    expect(".traces .badge.error").hasText("1 error");
    labelled("Service").selectOption("shop");
    expectTexts(NAMES, "pay", "browse");
    labelled("Status").selectOption("error");
    expectTexts(NAMES, "pay");
    expectInUrl("service=shop&status=error");
    page.reload();
    expectTexts(NAMES, "pay");
    expect(labelled("Service")).hasValue("shop");

    page.getByText("Clear filters").click();
    labelled("Time").selectOption("15m");
    expectTexts(NAMES, "vacuum", "pay");
    labelled("Longest duration").fill("1s");
    expectTexts(NAMES, "vacuum");
    labelled("Longest duration").fill("soon");
    expect("[role=alert]").containsText("maxDuration must be a duration");

    page.getByText("Clear filters").click();
    labelled("Attribute").fill("user = ada");
    page.keyboard().press("Enter");
    expectTexts(NAMES, "browse");
    clickButton("Remove user=ada");
    labelled("Search").fill("decl");
    expectTexts(NAMES, "pay");
    labelled("Span name").selectOption("browse");
    expect(".empty").hasText("No trace matches these filters.");
  }

  @Test
  void thePlotOpensATraceAndNarrowsByDrag() {
    sendThreeTraces();
    expect(".point").hasCount(3);
    var cross = page.locator("path.point.failed").boundingBox();
    page.mouse().move(cross.x + 4, cross.y + 4);
    expect(".tooltip").hasText("2 s pay");
    page.mouse().click(cross.x + 4, cross.y + 4);
    expect("h1").hasText("pay");
    page.goBack();
    drag(".scatter", 0.3, 0.5, 0.99, 0.5);
    expectTexts(NAMES, "vacuum", "pay");
  }

  @Test
  void importsByDropAndByButtonAndDownloads() throws IOException {
    open("/");
    expect("h1").isVisible();
    String file = Samples.json(request("shop", span(1, 1, 0, "dropped", 0, 5)));
    Object dropped =
        page.evaluateHandle(
            "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a.json')); return d; }",
            file);
    page.dispatchEvent("body", "drop", Map.of("dataTransfer", dropped));
    expect("h1").hasText("dropped");
    expect(".toast").containsText("a.json: imported 1 span");

    Path download = page.waitForDownload(() -> page.getByText("JSON Lines").click()).path();
    assertThat(Client.MAPPER.readTree(Files.readString(download)))
        .isEqualTo(Client.MAPPER.readTree(file));

    page.setInputFiles(
        "input[type=file]", new FilePayload("b.json", "text/plain", "\n\n{oops".getBytes(UTF_8)));
    expect(".toast .failed").containsText("b.json: line 3: not valid JSON");
  }

  @Test
  void theThemeSwitchesAndIsRemembered() {
    open("/");
    expect("body").hasCSS("background-color", "rgb(246, 247, 249)");
    clickButton("Switch theme");
    page.reload();
    expect("body").hasCSS("background-color", "rgb(15, 17, 22)");
  }

  @Test
  void aRouteLeadsToItsSlowTraces() {
    for (int trace = 1; trace <= 20; trace++) {
      List<Span.Builder> spans = lifecycleRequest(trace, "/users", trace, trace < 19 ? 10 : 990);
      if (trace == 1) {
        failed(spans.get(0), "broken");
      }
      viewer.send(request("shop", spans));
    }
    viewer.send(request("shop", lifecycleRequest(21, "/other", 0, 2000)));
    open("/routes?sort=count");
    String first = ".routes tbody tr:first-child ";
    expectTexts(first + ".number", "20", "5%", "20 ms", "1 s", "1 s");
    expectTexts(first + ".phase-line > :last-child", "92% Handler", "99% Handler");
    page.locator(first + "a.link").nth(1).click();
    expectTexts(NAMES, "GET /users", "GET /users");
    page.locator(NAMES).first().click();
    expectTexts(".by-phase .key + .number", "2 ms", "1 ms", "990 ms", "1 ms", "3 ms", "3 ms");
    expect(page.locator(".entry").first()).containsText("Handler:/users");
  }
}
