import dev.spanwise.Spanwise;
import dev.spanwise.ai.Embeddings;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.Phase;
import io.opentelemetry.context.Context;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Sends one trace of each kind of span, and prints each kind with its trace's id. */
public final class Send {
  public static void main(String[] args) throws Exception {
    try (Spanwise spanwise = Spanwise.start()) {
      plain();
      request();
      typed();
      boolean delivered = spanwise.flush(Duration.ofSeconds(60));
      System.out.println("delivered " + (delivered ? spanwise.stats().exported() : "not all"));
    }
  }

  private static void announce(String kind) {
    System.out.println(kind + " " + Spans.current().getSpanContext().getTraceId());
  }

  private static void plain() {
    Spans.runInSpan(
        SpanOptions.named("import").attribute("rows", 42).attribute("db.password", "hunter2"),
        job -> {
          announce("plain");
          Spans.runInSpan("parse \u20ac", span -> span.addEvent("header read"));
        });
  }

  private static void request() throws NoSuchMethodException {
    Handler handler = Handler.of("/users/{id}", Send.class, Send.class.getDeclaredMethod("request"));
    Event event = Lifecycle.create().startRequest("GET", "", "/users/7", Context.root());
    event.resolve(handler);
    event.startArguments().end();
    try (Phase phase = event.startHandler(handler)) {
      announce("lifecycle");
      phase.fail(new IllegalStateException("no database"));
    }
    event.end(500);
  }

  private static void typed() {
    TypedSpans.inSpan(
        SpanType.AGENT_RUN.named("support").input("Weather in Oslo?"),
        agent -> {
          announce("typed");
          TypedSpan<ModelGeneration> call =
              agent.createChildSpan(
                  SpanType.MODEL_GENERATION
                      .named("plan")
                      .attribute(ModelGeneration.MODEL, "small")
                      .input(List.of(ModelMessage.from("user").text("Weather in Oslo?"))));
          call.end(
              end ->
                  end.output(ModelMessage.from("assistant").text("Let me look."))
                      .attribute(ModelGeneration.USAGE, TokenCounts.of(100, 20)));
          TypedSpans.startSpan(
                  SpanType.EMBEDDING.named("embed").attribute(Embeddings.MODEL, "tiny"))
              .end();
          TypedSpans.startSpan(SpanType.RETRIEVAL.named("forecasts")).end();
          return TypedSpans.inSpan(
              SpanType.TOOL_CALL.named("weather").input(Map.of("city", "Oslo")), tool -> "Rain");
        });
  }
}
