package dev.spanwise.benchmarks.ai;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.Subscription;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedSpans;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A typed span at the default settings, redaction and limits included. */
final class TypedCaller implements Caller {
  private final Spanwise spanwise;
  private final @Nullable Subscription listener;

  TypedCaller(String endpoint, boolean sampled, boolean listens) {
    spanwise =
        Spanwise.builder()
            .setting("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint)
            .setting("OTEL_TRACES_SAMPLER", sampled ? "always_on" : "always_off")
            .start();
    listener = listens ? TypedSpans.addListener(event -> {}) : null;
  }

  @Override
  public void traceOneCall() {
    List<ModelMessage> messages =
        List.of(
            ModelMessage.from("system").text(Prompt.SYSTEM),
            ModelMessage.from("user").text(Prompt.CONTEXT).text(Prompt.QUESTION));
    TypedSpans.startSpan(
            SpanType.MODEL_GENERATION
                .named("")
                .attribute(ModelGeneration.MODEL, "m1")
                .attribute(ModelGeneration.PROVIDER, "openai")
                .input(messages))
        .end(
            end ->
                end.output(Prompt.ANSWER)
                    .attribute(ModelGeneration.USAGE, TokenCounts.of(950, 16)));
  }

  @Override
  public void deliver() {
    spanwise.flush();
    if (listener != null
        && !(listener.flush(Duration.ofSeconds(30)) && listener.dropped().isEmpty())) {
      throw new IllegalStateException("The listener lost events");
    }
  }

  @Override
  public void close() {
    spanwise.close();
  }
}
