package dev.spanwise.langchain4j;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.model.openai.OpenAiStreamingChatModel;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.TokenStream;
import dev.spanwise.ai.internal.policy.AiSettings;
import dev.spanwise.api.Spans;
import dev.spanwise.scripted.Reply;
import dev.spanwise.scripted.ScriptedModel;
import dev.spanwise.testkit.SpanwiseExtension;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real LangChain4j clients that talk HTTP to the scripted server, with content captured. */
abstract class WithModel {
  static ScriptedModel server;

  @RegisterExtension
  final SpanwiseExtension tracing =
      SpanwiseExtension.create(
          builder -> builder.setting(AiSettings.CAPTURE_CONTENT, "" + capturesContent()));

  interface Assistant {
    String ask(String question);

    TokenStream stream(String question);

    CompletableFuture<String> later(String question);

    Flow.Publisher<String> publish(String question);
  }

  static class Tools {
    CyclicBarrier together = new CyclicBarrier(1);

    @Tool("Gives the weather")
    String weather(String city) throws Exception {
      together.await(30, TimeUnit.SECONDS);
      return Spans.inSpan("SELECT", span -> "Rain in " + city);
    }

    @Tool
    String clock() throws Exception {
      together.await(30, TimeUnit.SECONDS);
      throw new IllegalStateException("The clock has stopped.");
    }

    @Tool
    String account() {
      return "{\"password\":\"p-123\",\"promptTokens\":12,\"author\":\"x\"}";
    }
  }

  boolean capturesContent() {
    return true;
  }

  @BeforeAll
  static void startServer() {
    server = ScriptedModel.start();
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @AfterEach
  void resetServer() {
    server.reset();
  }

  static OpenAiChatModel.OpenAiChatModelBuilder chatModel() {
    return OpenAiChatModel.builder()
        .baseUrl(server.baseUrl())
        .apiKey("none")
        .modelName("m1")
        .maxRetries(0);
  }

  static StreamingChatModel streamingModel() {
    return OpenAiStreamingChatModel.builder()
        .baseUrl(server.baseUrl())
        .apiKey("none")
        .modelName("m1")
        .build();
  }

  static AiServices<Assistant> assistant() {
    return TracedAiServices.builder(Assistant.class)
        .chatModel(chatModel().build())
        .streamingChatModel(streamingModel());
  }

  static Reply asksForWeather() {
    return Reply.toolCall("c1", "weather", "{\"city\":\"Oslo\"}");
  }

  static String drain(TokenStream stream) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    stream
        .onCompleteResponse(response -> answer.complete(response.aiMessage().text()))
        .onError(answer::completeExceptionally)
        .start();
    return answer.orTimeout(30, TimeUnit.SECONDS).join();
  }

  /** Subscribes, and cancels after so many chunks. */
  static String take(Flow.Publisher<String> publisher, int chunks) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    publisher.subscribe(
        new Flow.Subscriber<>() {
          final List<String> seen = new ArrayList<>();
          Flow.Subscription subscription;

          @Override
          public void onSubscribe(Flow.Subscription given) {
            subscription = given;
            given.request(Long.MAX_VALUE);
          }

          @Override
          public void onNext(String chunk) {
            seen.add(chunk);
            if (seen.size() == chunks) {
              subscription.cancel();
              onComplete();
            }
          }

          @Override
          public void onError(Throwable error) {
            answer.completeExceptionally(error);
          }

          @Override
          public void onComplete() {
            answer.complete(String.join("", seen));
          }
        });
    return answer.orTimeout(30, TimeUnit.SECONDS).join();
  }

  /** Asks through one of the four kinds of method. */
  static String ask(Assistant assistant, String how, String question) {
    return switch (how) {
      case "ask" -> assistant.ask(question);
      case "stream" -> drain(assistant.stream(question));
      case "later" -> assistant.later(question).orTimeout(30, TimeUnit.SECONDS).join();
      default -> take(assistant.publish(question), Integer.MAX_VALUE);
    };
  }

  List<Map<String, Object>> all(String name) {
    return tracing.spans().stream()
        .filter(span -> span.getName().equals(name))
        .map(WithModel::attributes)
        .toList();
  }

  Map<String, Object> one(String name) {
    return attributes(tracing.span(name));
  }

  static Map<String, Object> attributes(SpanData span) {
    Map<String, Object> byName = new TreeMap<>();
    span.getAttributes().forEach((key, value) -> byName.put(key.getKey(), value));
    return byName;
  }
}
