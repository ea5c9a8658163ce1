package dev.spanwise.stress;

import static dev.spanwise.stress.EncoderFuzzing.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.spanwise.internal.config.Assembly;
import dev.spanwise.internal.config.Choices;
import dev.spanwise.internal.config.KnownSettings;
import dev.spanwise.internal.http.HttpReply;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.http.ReplyReader;
import dev.spanwise.internal.otlp.OtlpAnswer;
import dev.spanwise.internal.propagation.TraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** No input may make a parser throw, hang, or return what its reader cannot use. */
public final class ParserFuzzing {
  private ParserFuzzing() {}

  /** Puts a whole engine together, but never starts it, so that it connects to nothing. */
  public static final class AllSettings {
    /** These name files or another exporter, which are not the fuzzer's to open or start. */
    private static final Pattern LEFT_OUT = Pattern.compile("CERTIFICATE|CLIENT_KEY|PROTOCOL");

    private static final List<String> NAMES =
        KnownSettings.NAMES.stream().filter(LEFT_OUT.asPredicate().negate()).toList();

    private AllSettings() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
      Choices choices = new Choices();
      choices.environment = Map.of();
      while (data.remainingBytes() > 0) {
        choices.settings.put(data.pickValue(NAMES), data.consumeString(60));
      }
      choices.settings.put("OTEL_LOG_LEVEL", "none");
      require(new Assembly(choices).flushTimeoutNanos() >= 0, "time-out");
    }
  }

  public static final class TraceHeaders {
    private static final TextMapPropagator PROPAGATOR = new TraceContextPropagator();
    private static final TextMapGetter<Map<String, String>> GETTER =
        new TextMapGetter<>() {
          @Override
          @SuppressWarnings("deprecation")
          public Iterable<String> keys(Map<String, String> headers) {
            return headers.keySet();
          }

          @Override
          public @Nullable String get(@Nullable Map<String, String> headers, String name) {
            return requireNonNull(headers).get(name);
          }
        };

    private TraceHeaders() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
      String valid = "00-" + "1".repeat(32) + "-" + "2".repeat(16) + "-01";
      String parent =
          valid.substring(0, data.consumeInt(0, valid.length())) + data.consumeString(8);
      Map<String, String> once =
          passOn(
              Map.of(
                  "traceparent",
                  data.consumeBoolean() ? parent : valid,
                  "tracestate",
                  data.consumeRemainingAsString()));
      require(passOn(once).equals(once), "headers on the second hop");
      once.forEach((name, value) -> require(HttpSender.isSendable(name, value), "header text"));
    }

    private static Map<String, String> passOn(Map<String, String> incoming) {
      Map<String, String> outgoing = new HashMap<>();
      PROPAGATOR.inject(
          PROPAGATOR.extract(Context.root(), incoming, GETTER),
          outgoing,
          (unused, name, value) -> outgoing.put(name, value));
      return outgoing;
    }
  }

  public static final class Answers {
    private static final List<String> STARTS =
        List.of(
            "",
            "HTTP/1.1 200 OK\r\n",
            "HTTP/1.1 429 \r\nRetry-After: ",
            "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n",
            "HTTP/1.1 400 \r\n\r\n",
            "HTTP/1.1 200 \r\n\r\n");

    private Answers() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
      String answer =
          data.pickValue(STARTS) + new String(data.consumeRemainingAsBytes(), ISO_8859_1);
      HttpReply reply;
      try {
        reply = new ReplyReader(new ByteArrayInputStream(answer.getBytes(ISO_8859_1))).read(false);
      } catch (IOException refused) {
        return;
      }
      require(reply.retryAfterNanos() >= -1, "wait");
      require(OtlpAnswer.of(reply).message().length() <= 300, "message");
    }
  }
}
