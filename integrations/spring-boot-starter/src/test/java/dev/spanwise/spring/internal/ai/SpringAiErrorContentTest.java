package dev.spanwise.spring.internal.ai;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.scripted.Reply;
import dev.spanwise.scripted.ScriptedModel;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.testing.LoopbackServer;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** With content at its default, which is off, no error carries it to OTLP or Sentry. */
@ParameterizedClass
@EnumSource(names = {"NOTHING", "BRIDGE"})
class SpringAiErrorContentTest {
  private static final String PROMPT = "Is Anna Kowalska insured?";

  /** OTLP, Sentry and the test's own exporter. */
  private static final int DESTINATIONS = 3;

  private static final List<String> posted = new CopyOnWriteArrayList<>();

  private static LoopbackServer backEnds;
  private static App app;

  @Parameter App.Beside beside;

  @Configuration(proxyBeanMethods = false)
  @Import({Agents.class, Questions.class})
  static class WebApplication {
    @Bean
    SecurityFilterChain open(HttpSecurity http) {
      return http.authorizeHttpRequests(requests -> requests.anyRequest().permitAll()).build();
    }
  }

  record Person(String name, int age) {}

  static final class Shop {
    @Tool
    int price(int sku) {
      return sku;
    }

    @Tool
    @SuppressWarnings("DoNotCallSuggester")
    String customer(String name) {
      return Spans.inSpan(
          "SELECT",
          span -> {
            throw new IllegalArgumentException("No customer " + name);
          });
    }
  }

  @RestController
  static class Questions {
    private final ChatClient client;

    Questions(ChatClient client) {
      this.client = client;
    }

    @GetMapping("/ask/{how}")
    String ask(@PathVariable("how") String how) {
      return Spans.inSpan("service", span -> answer(how));
    }

    @SuppressWarnings("UnusedException") // as applications do
    private String answer(String how) {
      try {
        return switch (how) {
          case "entity" -> String.valueOf(client.prompt(PROMPT).call().entity(Person.class));
          case "tools" -> client.prompt(PROMPT).tools(new Shop()).call().content();
          default -> SpringAiTest.ask(client, how.equals("streamed"), PROMPT);
        };
      } catch (RuntimeException failure) {
        throw switch (how) {
          case "wrapped" -> new IllegalStateException("No answer to: " + PROMPT, failure);
          case "quoted" -> new IllegalStateException("No answer: " + failure.getMessage());
          default -> failure;
        };
      }
    }
  }

  @BeforeParameterizedClassInvocation
  static void start(App.Beside beside) {
    backEnds =
        LoopbackServer.serial(
            exchange -> {
              String body = new String(LoopbackServer.bodyOf(exchange), ISO_8859_1);
              posted.add(exchange.getRequestURI() + " " + body);
              return 200;
            });
    String address = "127.0.0.1:" + backEnds.port();
    app =
        new App(
            WebApplication.class,
            beside,
            "management.tracing.sampling.probability=1",
            "sentry.dsn=http://key@" + address + "/42",
            "otel.exporter.otlp.endpoint=http://" + address);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    app.close();
    backEnds.close();
  }

  @BeforeEach
  void reset() {
    app.exportedSoFar().clear();
    posted.clear();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "streamed", "wrapped", "quoted"})
  void aRefusalThatRepeatsThePrompt(String how) throws Exception {
    Reply refusal = Reply.failure(422, "invalid_value", "Cannot process: " + PROMPT);
    assertThat(ask(how, refusal)).isEqualTo(500);

    String notice = "[content withheld] HTTP 422 (invalid_value)";
    assertThat(List.of(span("chat m1"), span("invoke_agent support"), span("service")))
        .allMatch(span -> span.getStatus().getDescription().equals(notice));
    assertThat(span("chat m1").getEvents().toString())
        .contains("UnprocessableEntityException: " + notice, "\tat com.openai.");
    String type = how.equals("quoted") ? "IllegalStateException" : "UnprocessableEntityException";
    assertThat(errorEvent()).contains(notice, type, "\"frames\"");
    assertNothingLeft();
  }

  @Test
  void aReplyThatIsNotTheEntity() throws Exception {
    assertThat(ask("entity", Reply.text("Kowalska is 54"))).isEqualTo(500);

    assertThat(span("service").getStatus().getDescription()).isEqualTo("[content withheld]");
    assertThat(errorEvent()).contains("BeanOutputConverter");
    assertNothingLeft();
  }

  @Test
  void aToolsArgumentThatIsMalformedOrThatTheToolQuotes() throws Exception {
    Reply calls =
        Reply.toolCall("c1", "price", "{\"sku\":\"Kowalska\"}")
            .andToolCall("c2", "customer", "{\"name\":\"Kowalska\"}");
    assertThat(ask("tools", calls, Reply.text("Sorry."))).isEqualTo(200);

    assertThat(List.of("execute_tool price", "execute_tool customer", "SELECT"))
        .allMatch(name -> span(name).getStatus().getStatusCode() == StatusCode.ERROR);
    assertNothingLeft();
  }

  private static int ask(String how, Reply... replies) throws Exception {
    app.bean(ScriptedModel.class).enqueue(replies);
    int status = app.get("/ask/" + how).statusCode();
    Spanwise engine = app.bean(Spanwise.class);
    await()
        .pollDelay(Duration.ZERO)
        .until(
            () -> {
              engine.flush();
              return engine.stats().exported() == DESTINATIONS * engine.stats().started();
            });
    return status;
  }

  private static SpanData span(String name) {
    return Trees.named(name, app.exportedSoFar());
  }

  private static String errorEvent() {
    return await()
        .until(
            () -> posted.stream().filter(body -> body.contains("{\"type\":\"event\"")).toList(),
            events -> !events.isEmpty())
        .get(0);
  }

  private static void assertNothingLeft() {
    assertThat(app.exportedSoFar()).map(SpanData::getKind).contains(SpanKind.SERVER);
    assertThat(posted).anyMatch(body -> body.startsWith("/v1/traces") && body.contains("withheld"));
    assertThat(posted).noneMatch(body -> body.contains("Kowalska"));
  }
}
