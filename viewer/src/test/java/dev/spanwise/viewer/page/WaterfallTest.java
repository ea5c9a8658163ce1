package dev.spanwise.viewer.page;

import static dev.spanwise.viewer.fixtures.Samples.failed;
import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static dev.spanwise.viewer.fixtures.Samples.spanId;
import static dev.spanwise.viewer.fixtures.Samples.traceId;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.spanwise.viewer.fixtures.Samples;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaterfallTest extends PageTestBase {
  private static final String NAMES = ".span-name";
  private static final String SELECTED = "[aria-selected=true] .span-name";

  /** The root waits for "slow" and then for "save"; "quick" runs alongside "slow". */
  private void openCheckout() {
    Span.Link link =
        Span.Link.newBuilder()
            .setTraceId(ByteString.fromHex(traceId(2)))
            .setSpanId(ByteString.fromHex(spanId(9)))
            .build();
    viewer.send(
        request(
            "shop",
            span(1, 1, 0, "checkout", 0, 100),
            span(1, 2, 1, "quick", 10, 30),
            span(1, 3, 1, "slow", 11, 70),
            Samples.with(span(1, 4, 3, "query", 20, 60), "db.table", "invoices"),
            failed(span(1, 5, 1, "save", 80, 90), "card declined").addLinks(link),
            span(2, 9, 0, "linked", 0, 1)));
    openTrace(1);
  }

  /** Where a span's bar starts and how wide it is, in percent. */
  private void expectBar(long span, String left, String width) {
    expect(row(span).locator(".bar"))
        .hasAttribute(
            "style", Pattern.compile("left: " + left + "[.\\d]*%; width: " + width + "[.\\d]*%;"));
  }

  @Test
  void showsSelfTimeTheCriticalPathAndErrors() {
    openCheckout();
    expectTexts(NAMES, "checkout", "quick", "slow", "query", "save");
    expectTexts(".span-row .self-time", "30 ms", "20 ms", "19 ms", "40 ms", "10 ms");
    expectTexts(".span-row:has(.critical) .span-name", "checkout", "slow", "query", "save");
    expectTexts(".span-row:has([aria-label=Error]) .span-name", "save");
    expectBar(4, "20", "40");
    expect(".entry.failed").hasText(Pattern.compile("save\\s*card declined"));
    clickButton("Critical path");
    expect(".critical").hasCount(0);
  }

  @Test
  void theCriticalPathRunsThroughBothOfTwoOverlappingChildren() {
    viewer.send(
        request(
            "shop",
            span(1, 1, 0, "root", 0, 100),
            span(1, 2, 1, "first", 0, 90),
            span(1, 3, 1, "second", 20, 100)));
    openTrace(1);
    expectTexts(".span-row:has(.critical) .span-name", "first", "second");
  }

  @Test
  void theKeyboardMovesCollapsesAndZooms() {
    openCheckout();
    List.of("ArrowDown", "ArrowDown", "ArrowDown", "ArrowLeft").forEach(page.keyboard()::press);
    expectTexts(NAMES, "checkout", "quick", "slow", "save");
    List.of("ArrowRight", "ArrowRight", "z").forEach(page.keyboard()::press);
    expect(SELECTED).hasText("query");
    expectBar(4, "4", "90");
    expectInUrl("zoom=18000000-62000000");
    page.reload();
    expect(SELECTED).hasText("query");
    expectBar(4, "4", "90");
    List.of("0", "e").forEach(page.keyboard()::press);
    expect(SELECTED).hasText("save");
    expectBar(4, "20", "40");
    drag(".minimap", 0.3, 0.5, 0.5, 0.5);
    expectBar(4, "0", "100");
  }

  @Test
  void findLooksInAttributesAndOpensWhatHidesAMatch() {
    openCheckout();
    clickButton("Collapse all");
    expect(rows()).hasCount(4);
    page.keyboard().press("/");
    page.keyboard().type("INVOICE");
    expect("output").hasText("1 found");
    page.keyboard().press("Enter");
    expect(".match" + SELECTED).hasText("query");
  }

  @Test
  void thePanelFoldsLibraryFramesAndFollowsLinks() {
    openCheckout();
    row(5).click();
    expect(".panel .problem").hasText("card declined");
    expectTexts(
        ".stack > .frame", "Payments.charge Payments.java:42", "Gateway.post Gateway.java:7");
    expect(".stack summary").hasText("2 library frames");
    page.locator(".event a").click();
    expect(SELECTED).hasText("linked");
  }

  @Test
  void anOpenSpanGrowsIsAbandonedAndMayStillFinish() {
    viewer.setClock(1000);
    ExportTraceServiceRequest open =
        request("shop", Samples.with(span(1, 1, 0, "job", 0, -1), "step", "pending"));
    viewer.sendLive(open);
    openTrace(1);
    row(1).click();
    expect(".attribute:has-text('step') dd").hasText("pending");
    viewer.setClock(5000);
    viewer.send(request("shop", span(1, 2, 1, "first step", 0, 2000)));
    expectTexts(".span-row.running .number", "5 s", "3 s");

    viewer.setClock(40_000);
    expect(row(1).locator(".badge")).hasText("abandoned");
    expect(row(1).locator(".number").first()).hasText("1 s");

    ExportTraceServiceRequest finished =
        request("shop", Samples.with(span(1, 1, 0, "job", 0, 9000), "step", "done"));
    viewer.send(finished);
    viewer.send(finished);
    viewer.sendLive(open);
    expect(".attribute:has-text('step') dd").hasText("done");
    expectTexts(".span-row.finished .span-name", "job", "first step");
    expect(".span-row .badge").hasCount(0);
  }

  @Test
  void aLateParentWithASkewedClockTakesItsPlace() {
    viewer.send(
        request("shop", span(1, 1, 0, "root", 0, 2000), span(1, 3, 2, "grandchild", 500, 1000)));
    assertThat(viewer.find("")).containsExactly(1);
    openTrace(1);
    expect(row(3).locator(".badge")).hasText("missing parent");

    viewer.setClock(60_000);
    viewer.send(request("billing", span(1, 2, 1, "between", -2000, 1000)));
    expectTexts(NAMES, "root", "between", "grandchild");
    expect(row(3)).hasAttribute("aria-level", "3");
    expectTexts(".span-row .badge", "clock skew");
    expectBar(1, "50", "50");
    expectBar(2, "0", "75");
    assertThat(viewer.find("")).containsExactly(1);
    assertThat(viewer.summary(1).get("name").asString()).isEqualTo("root");
  }

  @Test
  void cyclesAndBackwardSpansAreShownForWhatTheyAre() {
    viewer.send(
        request(
            "shop",
            span(1, 1, 2, "a", 1, 9),
            span(1, 2, 1, "b", 2, 8),
            span(1, 3, 2, "below", 3, 4),
            span(1, 4, 4, "own parent", 5, 6),
            span(1, 5, 4, "backward", 6, 5),
            Samples.with(span(1, 6, 4, "stopped", 7, 8), "spanwise.unfinished", true)));
    openTrace(1);
    expectTexts(NAMES, "a", "b", "below", "own parent", "backward", "stopped");
    expectTexts(".span-row .badge", "parent cycle", "parent cycle", "clock skew", "cut short");
  }

  @ParameterizedTest
  @CsvSource({"50000,false", "10000,true"})
  void wideAndDeepTracesScrollToTheirLastSpan(int count, boolean chain) {
    viewer.send(
        request(
            "shop",
            IntStream.rangeClosed(1, count + 1)
                .mapToObj(
                    id -> span(1, id, chain || id == 1 ? id - 1 : 1, "step", id, 3L * count - id))
                .toList()));
    assertThat(viewer.get("/api/traces").body()).hasSizeLessThan(500);
    openTrace(1);
    page.locator(".scroller").evaluate("element => element.scrollTop = element.scrollHeight");
    expect(row(count + 1).locator(".span-name")).isInViewport();
    assertThat(rows().count()).isLessThan(50);
    page.keyboard().press("Home");
    expect(row(1)).isInViewport();
  }

  @Test
  void aHugeLineOfAStackTraceIsPlainText() {
    String stack =
        "Failure\n\tat " + "a/".repeat(200_000) + "\n\tat com.shop.Cart.add(Cart.java:1)";
    viewer.send(
        request(
            "shop",
            span(1, 1, 0, "a", 0, 1)
                .addEvents(
                    Span.Event.newBuilder()
                        .addAttributes(Samples.attribute("exception.stacktrace", stack)))));
    openTrace(1);
    row(1).click();
    expectTexts(".stack > .frame", "Cart.add Cart.java:1");
  }
}
