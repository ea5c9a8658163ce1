package dev.spanwise.sentry.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.internal.http.HttpReply;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.sentry.fixtures.FakeSentry;
import dev.spanwise.sentry.fixtures.WithSentry;
import dev.spanwise.sentry.internal.exceptions.Causes;
import dev.spanwise.sentry.internal.headers.Sampling;
import dev.spanwise.sentry.internal.options.Dsn;
import dev.spanwise.sentry.internal.transport.Category;
import dev.spanwise.sentry.internal.transport.RateLimits;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.HashMap;
import java.util.Map;

/** Jazzer's targets, which sentry/fuzz runs. */
public final class Fuzzing {
  private Fuzzing() {}

  /** A DSN is refused in words of our own, or gives a request that can be sent. */
  public static final class DsnText {
    public static void fuzzerTestOneInput(byte[] input) {
      Dsn dsn;
      try {
        dsn = Dsn.parse(new String(input, UTF_8));
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal.getMessage()).matches("its? [A-Za-z0-9 ,'@]+");
        return;
      }
      assertThat(dsn.envelopeUrl.getRawPath()).matches(".*/api/[\\w-]+/envelope/");
      assertThat(dsn.envelopeUrl.getRawAuthority()).doesNotContain("@");
      assertThat(HttpSender.isSendable("X-Sentry-Auth", dsn.authorization("a/1"))).isTrue();
    }

    private DsnText() {}
  }

  /** Whatever comes in, what goes on is well formed, and the next service changes none of it. */
  public static final class TraceHeaders {
    /** Its spans never end, so it sends nothing. */
    private static final Spanwise ENGINE =
        Spanwise.builder()
            .setting("SENTRY_DSN", FakeSentry.dsn(1))
            .setting("SENTRY_TRACES_SAMPLE_RATE", "0.5")
            .setting("OTEL_PROPAGATORS", "tracecontext")
            .flushOnExit(false)
            .build();

    public static void fuzzerTestOneInput(byte[] input) {
      String[] lines = (new String(input, UTF_8) + "\0\0").split("\0", -1);
      Map<String, String> first =
          passOn(Map.of("sentry-trace", lines[0], "baggage", lines[1], "traceparent", lines[2]));
      assertThat(first.get("sentry-trace")).matches("[0-9a-f]{32}-[0-9a-f]{16}-[01]");
      String baggage = first.get("baggage");
      if (baggage != null) {
        assertThat(baggage).hasSizeLessThanOrEqualTo(8192).matches("[!-~]+");
        assertThat(Sampling.fraction(WithSentry.members(baggage).get("sentry-sample_rand")))
            .isLessThan(1);
        Map<String, String> second = passOn(first);
        assertThat(second.get("baggage")).isEqualTo(baggage);
        assertThat(second.get("sentry-trace"))
            .startsWith(first.get("sentry-trace").substring(0, 32))
            .endsWith(first.get("sentry-trace").substring(49));
      }
    }

    private static Map<String, String> passOn(Map<String, String> incoming) {
      TextMapPropagator propagator = ENGINE.getPropagators().getTextMapPropagator();
      Context caller = propagator.extract(Context.root(), incoming, WithSentry.GETTER);
      Span span = ENGINE.getTracer("fuzz").spanBuilder("request").setParent(caller).startSpan();
      Map<String, String> outgoing = new HashMap<>();
      propagator.inject(caller.with(span), outgoing, Map::put);
      return outgoing;
    }

    private TraceHeaders() {}
  }

  /** No answer limits anything for more than a day. */
  public static final class LimitHeaders {
    public static void fuzzerTestOneInput(byte[] input) {
      String[] lines = (new String(input, UTF_8) + "\0").split("\0", -1);
      RateLimits limits = new RateLimits();
      limits.update(
          new HttpReply(
              429, Map.of("x-sentry-rate-limits", lines[0], "retry-after", lines[1]), new byte[0]),
          0);
      for (Category category : Category.values()) {
        assertThat(limits.covers(category, DAYS.toNanos(1))).isFalse();
      }
    }

    private LimitHeaders() {}
  }

  /** Any text gives at least one exception with a name. */
  public static final class StackTraceText {
    public static void fuzzerTestOneInput(byte[] input) {
      assertThat(Causes.parse(new String(input, UTF_8)))
          .isNotEmpty()
          .noneMatch(cause -> cause.className().isEmpty());
    }

    private StackTraceText() {}
  }
}
