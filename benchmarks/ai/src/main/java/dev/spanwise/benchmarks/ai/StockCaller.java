package dev.spanwise.benchmarks.ai;

import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Scope;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.common.export.MemoryMode;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.util.List;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.json.JsonMapper;

/**
 * The same attributes, written by hand on the stock SDK with Jackson. It redacts and limits
 * nothing.
 */
final class StockCaller implements Caller {
  private static final JsonMapper JSON = JsonMapper.builder().build();

  record Part(String type, String content) {}

  record Message(String role, List<Part> parts) {}

  private final SdkTracerProvider sdk;
  private final Tracer tracer;

  StockCaller(String endpoint, boolean sampled) {
    var exporter =
        OtlpHttpSpanExporter.builder()
            .setMemoryMode(MemoryMode.REUSABLE_DATA)
            .setEndpoint(endpoint + "/v1/traces")
            .build();
    sdk =
        SdkTracerProvider.builder()
            .addSpanProcessor(BatchSpanProcessor.builder(exporter).build())
            .setSampler(sampled ? Sampler.alwaysOn() : Sampler.alwaysOff())
            .build();
    tracer = sdk.get("benchmark");
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // nothing in between throws
  public void traceOneCall() {
    var span =
        tracer
            .spanBuilder("chat m1")
            .setSpanKind(SpanKind.CLIENT)
            .setAttribute("gen_ai.operation.name", "chat")
            .setAttribute("gen_ai.request.model", "m1")
            .setAttribute("gen_ai.provider.name", "openai")
            .startSpan();
    Scope scope = span.makeCurrent();
    if (span.isRecording()) {
      Message system = new Message("system", List.of(new Part("text", Prompt.SYSTEM)));
      Message user =
          new Message(
              "user", List.of(new Part("text", Prompt.CONTEXT), new Part("text", Prompt.QUESTION)));
      Message answer = new Message("assistant", List.of(new Part("text", Prompt.ANSWER)));
      span.setAttribute("gen_ai.input.messages", JSON.writeValueAsString(List.of(system, user)));
      span.setAttribute("gen_ai.output.messages", JSON.writeValueAsString(List.of(answer)));
      span.setAttribute("gen_ai.usage.input_tokens", 950);
      span.setAttribute("gen_ai.usage.output_tokens", 16);
    }
    scope.close();
    span.end();
  }

  @Override
  public void deliver() {
    sdk.forceFlush().join(30, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    sdk.close();
  }
}
