package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.ai.internal.policy.AiSettings;
import dev.spanwise.api.Spans;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Contexts start and close in any order, as cached ones do in a test suite. */
class TwoContextsTest {
  @Configuration(proxyBeanMethods = false)
  @Import(GuestTest.Starter.class)
  static class WithSdk {
    @Bean
    OpenTelemetry sdk(Collected exported) {
      return OpenTelemetrySdk.builder()
          .setTracerProvider(
              SdkTracerProvider.builder()
                  .addSpanProcessor(SimpleSpanProcessor.create(exported))
                  .build())
          .build();
    }
  }

  private static App start(boolean ownSdk, String name) {
    return App.withoutServer(
        ownSdk ? WithSdk.class : GuestTest.Starter.class,
        App.Beside.NOTHING,
        "spanwise.redact.names=" + name,
        "spanwise.ai.context-keys=" + name,
        "management.tracing.mdc.trace-id-key=" + name);
  }

  private static void assertInForce(App app, String name) {
    app.reset();
    String logged = Spans.inSpan("work", span -> MDC.get(name));

    assertThat(logged).isEqualTo(app.span("work").getTraceId());
    assertThat(Redactor.installed().isSecretName(name)).isTrue();
    assertThat(AiSettings.current().contextKeys()).containsExactly(name);
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void newestOpenContextIsInForce(boolean outerHasSdk, boolean innerHasSdk) {
    try (App outer = start(outerHasSdk, "iban")) {
      App older = start(innerHasSdk, "colour");
      try (App inner = start(innerHasSdk, "plate")) {
        older.close();
        assertInForce(inner, "plate");
      }
      assertInForce(outer, "iban");
    }
  }

  @Test
  void globalTracerComesBackToTheContextThatStillRuns() {
    try (App outer = start(false, "iban")) {
      App inner = start(false, "plate");
      Tracer tracer = GlobalOpenTelemetry.getTracer("library");
      inner.close();

      tracer.spanBuilder("kept").startSpan().end();

      assertThat(outer.tree()).isEqualTo("kept\n");
    }
  }

  @Test
  void childContextLeavesItsParentsEngineRunning() {
    try (App parent = start(false, "iban")) {
      App.builder(
              GuestTest.Starter.class, App.Beside.NOTHING, "spring.main.web-application-type=none")
          .parent(parent.context)
          .run()
          .close();

      assertInForce(parent, "iban");
    }
  }
}
