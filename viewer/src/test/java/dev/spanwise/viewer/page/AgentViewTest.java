package dev.spanwise.viewer.page;

import static dev.spanwise.viewer.fixtures.Samples.agentRun;
import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import dev.spanwise.viewer.fixtures.Samples;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AgentViewTest extends PageTestBase {
  private void openAgentView() {
    openTrace(1);
    page.locator(".segments a").last().click();
  }

  @Test
  void tellsTheConversationOnceWithToolsAndTokens() {
    viewer.send(request("shop", agentRun(1, "Where is my order?")));
    openAgentView();
    expectTexts(".message p", "Where is my order?", "It is on its way.");
    expectTexts(".step header a", "support", "small", "find_order", "small");
    expectTexts(".requested", "find_order");
    expectTexts(".step.tool code", "{\"order\":9007199254740993}", "shipped");
    expectTexts(".calls td", "small", "10", "5", "120 ms", "small", "20", "7", "–");
    expectTexts(".figures dd", "42", "30", "12", "2", "1", "120 ms");
    assertThat(viewer.summary(1).get("tokens").asInt()).isEqualTo(42);

    viewer.send(
        request(
            "shop",
            Samples.with(
                span(1, 5, 1, "guard", 0, 1),
                "spanwise.span.type",
                "processor_run",
                "spanwise.internal_usage.input_tokens",
                8)));
    expect(page.locator(".figures dd").first()).hasText("50");
    assertThat(viewer.summary(1).get("tokens").asInt()).isEqualTo(50);

    page.locator(".step.tool header a").click();
    expect(".panel h2").hasText("execute_tool find_order");
  }

  @Test
  void saysWhenContentIsAbsentAndShowsContentThatWasCut() {
    viewer.send(request("shop", Samples.chat(1, 2, 0, 10, 5)));
    openAgentView();
    expect(".no-content").isVisible();
    viewer.send(
        request(
            "shop",
            Samples.with(Samples.chat(1, 3, 1, 1, 1), "gen_ai.input.messages", "[{\"role\":\"us")));
    expectTexts(".message p", "[{\"role\":\"us");
  }

  @Test
  void markupStaysTextAndNumbersStayExactEverywhere() {
    String markup = "<b>x</b>";
    List<Span.Builder> spans = agentRun(1, "<context>hi</context>");
    Samples.with(
        spans.get(0).setName(markup),
        markup,
        9007199254740993L,
        "digits",
        "0012345678901234567890",
        "spanwise.event_type",
        "http");
    viewer.send(request(markup, spans));
    assertThat(viewer.spans(1).get(0).toString())
        .contains("\"intValue\":\"9007199254740993\"", "\"0012345678901234567890\"");

    open("/");
    labelled("Service").selectOption(markup);
    labelled("Span name").selectOption(markup);
    labelled("Attribute").fill(markup + "=9007199254740993");
    page.keyboard().press("Enter");
    expect(".chip").hasText(markup + "=9007199254740993");
    expectTexts(".row-link, .traces .service", markup, markup);
    expectNoInjectedElement();

    page.locator(".row-link").click();
    row(1).click();
    expect(".panel h2").hasText(markup);
    Map.of(markup, "9007199254740993", "digits", "0012345678901234567890")
        .forEach(
            (key, value) -> {
              Locator attribute =
                  page.locator(
                      ".attribute",
                      new Page.LocatorOptions().setHas(page.locator("dt:text-is('" + key + "')")));
              expect(attribute.locator("dd")).hasText(value);
              clickButton("Copy " + key);
              expect(attribute.getByLabel("Copied")).isAttached();
              assertThat(page.evaluate("navigator.clipboard.readText()")).isEqualTo(value);
            });
    expectNoInjectedElement();

    page.locator(".segments a").last().click();
    expect(page.locator(".message p").first()).hasText("<context>hi</context>");
    expectNoInjectedElement();

    page.locator(".tabs a").last().click();
    expect(".route-cell a").hasText(markup);
    expectNoInjectedElement();
  }

  private void expectNoInjectedElement() {
    assertThat(page.locator("context, b:text-is('x')").count()).isZero();
  }
}
