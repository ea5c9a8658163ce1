package full;

import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.Spans;
import dev.spanwise.langchain4j.TracedAiServices;
import dev.spanwise.picocli.TracedCommandLine;
import dev.spanwise.testkit.SpanwiseExtension;
import dev.langchain4j.data.message.AiMessage;
import io.opentelemetry.api.GlobalOpenTelemetry;
import picocli.CommandLine;
import tools.jackson.databind.json.JsonMapper;

@CommandLine.Command(name = "ask")
public final class Main implements Runnable, ChatModel {
  public static void main(String[] args) {
    TracedCommandLine.execute(new CommandLine(new Main()));
    System.out.println("headers " + GlobalOpenTelemetry.getPropagators().getTextMapPropagator().fields());

    SpanwiseExtension tracing = SpanwiseExtension.create();
    tracing.beforeEach(null);
    Spans.startSpan("tested").end();
    tracing.assertTree("tested");
    tracing.afterEach(null);
  }

  @Override
  public void run() {
    TypedSpans.runInSpan(
        SpanType.AGENT_RUN.named("helper").input(new JsonMapper().readTree("{\"q\": [1]}")),
        span -> {
          System.out.println("input " + span.getInput());
          TracedAiServices.trace((ChatModel) this).chat("hello");
        });
  }

  @Override
  public ChatResponse doChat(ChatRequest request) {
    return ChatResponse.builder().aiMessage(AiMessage.from("hi")).build();
  }
}
