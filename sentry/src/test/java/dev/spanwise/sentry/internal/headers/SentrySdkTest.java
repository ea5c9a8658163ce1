package dev.spanwise.sentry.internal.headers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.sentry.fixtures.FakeSentry;
import dev.spanwise.sentry.fixtures.WithSentry;
import io.sentry.ITransaction;
import io.sentry.NoOpTransportFactory;
import io.sentry.Sentry;
import io.sentry.SentryEvent;
import io.sentry.SentryLevel;
import io.sentry.TraceContext;
import io.sentry.TransactionContext;
import io.sentry.TransactionOptions;
import io.sentry.protocol.SentryException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real Sentry SDK as the service at the other end of a call. */
class SentrySdkTest extends WithSentry {
  private final List<SentryEvent> sdksEvents = new ArrayList<>();

  private void startSdk(Double rate) {
    Sentry.init(
        options -> {
          options.setDsn(FakeSentry.dsn(sentry.port()).replace(FakeSentry.KEY, CALLERS_KEY));
          options.setTransportFactory(NoOpTransportFactory.getInstance());
          options.setTracesSampleRate(rate);
          options.setRelease("web@2.0.0+7");
          options.setOrgId("1");
          options.setAttachServerName(false);
          options.setEnableUncaughtExceptionHandler(false);
          options.setEnableShutdownHook(false);
          options.setEnableBackpressureHandling(false);
          options.setBeforeSend(
              (event, hint) -> {
                sdksEvents.add(event);
                return null;
              });
        });
  }

  @AfterEach
  void stopSdk() {
    Sentry.close();
  }

  private static ITransaction continueInSdk(Map<String, String> headers) {
    TransactionContext context =
        Sentry.continueTrace(headers.get("sentry-trace"), List.of(headers.get("baggage")));
    return Sentry.startTransaction(context, new TransactionOptions());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itContinuesOurTraceAndFollowsOurDecision(boolean sampled) {
    startSdk(sampled ? 0.0 : 1.0);
    start(
        "SENTRY_RELEASE=shop@1.0+é",
        "SENTRY_ORG_ID=1",
        "SENTRY_TRACES_SAMPLE_RATE=" + (sampled ? 1 : 0));
    dev.spanwise.api.Span ours = Spans.startSpan("GET /cart, now");
    Map<String, String> headers = inject();
    ours.end();
    ITransaction theirs = continueInSdk(headers);

    assertThat(theirs.getSpanContext().getTraceId())
        .hasToString(ours.getSpanContext().getTraceId());
    assertThat(theirs.getSpanContext().getParentSpanId())
        .hasToString(ours.getSpanContext().getSpanId());
    assertThat(theirs.isSampled()).isEqualTo(sampled);
    TraceContext context = theirs.traceContext();
    assertThat(context.getPublicKey()).isEqualTo(FakeSentry.KEY);
    assertThat(context.getRelease()).isEqualTo("shop@1.0+é");
    assertThat(context.getTransaction()).isEqualTo("GET /cart, now");
    assertThat(Double.valueOf(context.getSampleRand()))
        .isEqualTo(Double.valueOf(members(headers.get("baggage")).get("sentry-sample_rand")));
  }

  @Test
  void weContinueItsTraceAndPassItsContextOnUnchanged() {
    startSdk(1.0);
    start("SENTRY_TRACES_SAMPLE_RATE=0", "SENTRY_ORG_ID=1");
    ITransaction theirs = Sentry.startTransaction("GET /cart", "http.server");
    String baggage = theirs.toBaggageHeader(List.of("tenant=acme")).getValue();
    Map<String, String> outgoing =
        serve(
            "ours", Map.of("sentry-trace", theirs.toSentryTrace().getValue(), "baggage", baggage));
    spanwise.flush();

    assertThat(outgoing.get("baggage")).isEqualTo(baggage);
    assertThat(sentry.span("ours").get("parent_span_id").asString())
        .isEqualTo(theirs.getSpanContext().getSpanId().toString());
    assertThat(sentry.envelopeOf("ours").parsed().getHeader().getTraceContext())
        .usingRecursiveComparison()
        .ignoringFields("unknown", "traceId", "replayId")
        .isEqualTo(theirs.traceContext());
    assertThat(continueInSdk(outgoing).getSpanContext().getTraceId())
        .isEqualTo(theirs.getSpanContext().getTraceId());
  }

  @Test
  void weDecideTheTraceThatItDefers() {
    startSdk(null);
    start();
    String header = Sentry.getTraceparent().getValue();
    String baggage = Sentry.getBaggage().getValue();
    serve("ours", Map.of("sentry-trace", header, "baggage", baggage));
    spanwise.flush();

    assertThat(header).hasSize(49);
    assertThat(sentry.envelopeOf("ours").trace())
        .containsEntry("trace_id", header.substring(0, 32))
        .containsEntry("release", "web@2.0.0+7")
        .containsEntry("sample_rate", "1")
        .containsEntry("sample_rand", members(baggage).get("sentry-sample_rand"));
  }

  @Test
  void itReadsOurErrorAsItWouldHaveWrittenIt() throws Exception {
    startSdk(null);
    start();
    RuntimeException exception = new IllegalStateException("outer", new IOException("inner"));
    failing("job", exception);
    spanwise.flush();
    Sentry.captureException(exception);

    SentryEvent ours =
        sentry
            .ofType("event")
            .get(0)
            .parsed()
            .getItems()
            .iterator()
            .next()
            .getEvent(FakeSentry.SDK_JSON);
    assertThat(ours.getUnknown()).isNullOrEmpty();
    assertThat(ours.getLevel()).isEqualTo(SentryLevel.ERROR);
    assertThat(ours.isCrashed()).isTrue();
    assertThat(ours.getTimestamp().toInstant())
        .isBetween(Instant.now().minusSeconds(600), Instant.now());
    assertThat(ours.getContexts().getTrace().getSpanId())
        .hasToString(sentry.span("job").get("span_id").asString());
    assertThat(outline(ours)).isEqualTo(outline(sdksEvents.get(0)));
  }

  private static List<String> outline(SentryEvent event) {
    List<String> lines = new ArrayList<>();
    for (SentryException exception : event.getExceptions()) {
      lines.add(exception.getModule() + " " + exception.getType() + " " + exception.getValue());
      List<io.sentry.protocol.SentryStackFrame> frames = exception.getStacktrace().getFrames();
      // The SDK keeps only the innermost hundred or so.
      for (var frame : frames.subList(frames.size() - 50, frames.size())) {
        lines.add(
            frame.getModule()
                + " "
                + frame.getFunction()
                + " "
                + frame.getFilename()
                + " "
                + frame.getLineno()
                + " "
                + frame.isNative());
      }
    }
    return lines;
  }
}
