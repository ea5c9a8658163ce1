package dev.spanwise.langchain4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.exception.HttpException;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.rag.content.retriever.ContentRetriever;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolErrorHandlerResult;
import dev.spanwise.api.Spans;
import dev.spanwise.scripted.Reply;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.StatusData;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WithoutContentTest extends WithModel {
  @Override
  boolean capturesContent() {
    return false;
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "stream"})
  void promptsRepliesAndArgumentsAreLeftOut(String how) {
    server.enqueue(asksForWeather().usage(1, 1), Reply.text("Umbrella").usage(1, 1));
    ContentRetriever retriever =
        query -> List.of(dev.langchain4j.rag.content.Content.from("Almanac"));
    ask(
        assistant().tools(new Tools()).systemMessage("Persona").contentRetriever(retriever).build(),
        how,
        "Question");

    assertThat(one("invoke_agent Assistant")).containsEntry("spanwise.usage.input_tokens", 2L);
    assertThat(tracing.spans().stream().map(WithModel::attributes).toList())
        .hasSize(6)
        .asString()
        .doesNotContain("Question", "Persona", "Almanac", "Oslo", "Umbrella");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "stream", "later", "publish"})
  void aRefusalKeepsItsStatusAndCodeButNotThePrompt(String how) {
    server.enqueue(Reply.failure(422, "invalid_value", "Cannot process: Anna Kowalska is 54"));
    Throwable caught =
        catchThrowable(
            () -> Spans.inSpan("request", span -> ask(assistant().build(), how, "Kowalska")));

    assertThat(caught).hasStackTraceContaining("Anna Kowalska is 54");
    assertThat(List.of("chat m1", "invoke_agent Assistant", "request"))
        .map(name -> tracing.span(name).getStatus())
        .containsOnly(
            StatusData.create(StatusCode.ERROR, "[content withheld] HTTP 422 (invalid_value)"));
    assertThat(exported())
        .contains("InvalidRequestException", "\tat dev.langchain4j.")
        .doesNotContain("Kowalska");
  }

  record Person(String name, int age) {}

  interface Extractor {
    Person extract(String text);
  }

  @Test
  @SuppressWarnings("UnusedException") // as applications do
  void aReplyThatCannotBeParsedIsInNoSpanInAnyEncoding() {
    String reply = "Anna Kowalska is 54";
    server.enqueue(Reply.text(reply));
    Extractor extractor =
        TracedAiServices.builder(Extractor.class).chatModel(chatModel().build()).build();
    Throwable caught =
        catchThrowable(
            () ->
                Spans.inSpan(
                    "request",
                    span -> {
                      try {
                        return Spans.inSpan("service", inner -> extractor.extract("Who?"));
                      } catch (RuntimeException failure) {
                        throw new IllegalStateException("Failed: " + failure.getMessage());
                      }
                    }));

    String encoded = Base64.getEncoder().encodeToString(reply.getBytes(UTF_8));
    assertThat(caught).hasMessageContainingAll(reply, encoded);
    assertThat(List.of("invoke_agent Extractor", "service", "request"))
        .allMatch(name -> tracing.span(name).getStatus().getStatusCode() == StatusCode.ERROR);
    assertThat(exported()).contains("OutputParsingException").doesNotContain("Anna", encoded);
  }

  static final class Shop {
    @Tool
    int price(int sku) {
      return sku;
    }

    @Tool
    CompletableFuture<String> customer(String name) {
      return CompletableFuture.supplyAsync(
          () -> {
            throw new IllegalArgumentException("No customer " + name);
          });
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ask, price, sku",
    "stream, price, sku",
    "later, price, sku",
    "later, customer, name"
  })
  void aToolsArgumentIsNotInItsError(String how, String tool, String parameter) {
    server.enqueue(
        Reply.toolCall("c1", tool, "{\"" + parameter + "\":\"Kowalska\"}"), Reply.text("Sorry."));
    Assistant assistant =
        assistant()
            .tools(new Shop())
            .toolArgumentsErrorHandler((error, context) -> ToolErrorHandlerResult.text("No."))
            .toolExecutionErrorHandler((error, context) -> ToolErrorHandlerResult.text("No."))
            .build();

    assertThat(ask(assistant, how, "Question")).isEqualTo("Sorry.");
    assertThat(tracing.span("execute_tool " + tool).getStatus().getStatusCode())
        .isEqualTo(StatusCode.ERROR);
    assertThat(exported()).doesNotContain("Kowalska");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"type":"error","error":{"type":"overloaded_error","message":"Kowalska"}} | (overloaded_error)
          {"error":{"code":400,"message":"Kowalska","status":"INVALID_ARGUMENT"}}   | (INVALID_ARGUMENT)
          {"detail":[{"type":"missing","input":{"error":{"code":"Kowalska"}}}]}     | ''
          {"error":{"code":"Anna Kowalska is 54"}}                                  | ''
          <html>Kowalska "code":"Kowalska"</html>                                   | ''
          """)
  void onlyTheProvidersOwnCodeIsTakenFromABody(String body, String code) {
    ChatModel refusing =
        new ChatModel() {
          @Override
          public ChatResponse doChat(ChatRequest request) {
            throw new HttpException(400, body);
          }
        };
    assertThat(catchThrowable(() -> TracedAiServices.trace(refusing).chat("hi"))).hasMessage(body);

    assertThat(tracing.span("chat").getStatus().getDescription())
        .isEqualTo(("[content withheld] HTTP 400 " + code).strip());
  }

  @Test
  void nullIsTakenEverywhere() {
    assertThat(TracedAiServices.trace((ChatModel) null)).isNull();
    assertThat(TracedAiServices.trace((StreamingChatModel) null)).isNull();
    assertThat(TracedAiServices.trace((EmbeddingModel) null)).isNull();
    for (Class<?> junk : Arrays.asList(null, int.class, String[].class, String.class)) {
      AiServices<?> builder = TracedAiServices.builder(junk).chatModel(chatModel().build());
      assertThat(catchThrowable(builder::build)).hasMessageContaining("interface");
    }
  }

  private String exported() {
    return tracing.spans().stream()
        .map(span -> List.of(span.getStatus(), span.getAttributes(), span.getEvents()))
        .toList()
        .toString();
  }
}
