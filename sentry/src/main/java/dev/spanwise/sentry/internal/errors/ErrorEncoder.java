package dev.spanwise.sentry.internal.errors;

import static dev.spanwise.sentry.internal.exceptions.CopiedChain.FRAMES_FROM_EACH_END;
import static dev.spanwise.sentry.internal.exceptions.CopiedChain.MAX_MESSAGE_LENGTH;
import static java.util.Objects.requireNonNullElse;

import dev.spanwise.api.internal.support.Text;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.Rewrite;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.sentry.internal.exceptions.Causes;
import dev.spanwise.sentry.internal.exceptions.Causes.Cause;
import dev.spanwise.sentry.internal.json.Json;
import dev.spanwise.sentry.internal.json.JsonGenerator;
import dev.spanwise.sentry.internal.options.SentryOptions;
import dev.spanwise.sentry.internal.spans.Operations;
import dev.spanwise.sentry.internal.spans.SpanEncoder;
import dev.spanwise.sentry.internal.transport.Category;
import dev.spanwise.sentry.internal.transport.Envelope;
import io.opentelemetry.api.trace.SpanKind;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Writes a failure as one of Sentry's error events. Safe from any thread. */
public final class ErrorEncoder {
  private static final int MAX_EVENT_BYTES = 1_000_000;
  private static final int MAX_NAME_LENGTH = 256;

  /** What is taken not to be the application, unless the settings say what is. */
  private static final List<String> LIBRARIES =
      List.of(
          "java.",
          "javax.",
          "jakarta.",
          "jdk.",
          "sun.",
          "com.sun.",
          "kotlin.",
          "kotlinx.",
          "scala.",
          "org.springframework.",
          "org.apache.",
          "org.eclipse.",
          "org.hibernate.",
          "org.junit.",
          "io.netty.",
          "io.undertow.",
          "io.micrometer.",
          "io.opentelemetry.",
          "io.grpc.",
          "reactor.",
          "com.fasterxml.",
          "tools.jackson.",
          "com.zaxxer.",
          "okhttp3.",
          "picocli.",
          "dev.langchain4j.",
          "dev.spanwise.");

  private final SentryOptions options;
  private final Redactor redactor;
  private final Rewrite redaction;

  public ErrorEncoder(SentryOptions options, Redactor redactor, Rewrite redaction) {
    this.options = options;
    this.redactor = redactor;
    this.redaction = redaction;
  }

  public Envelope envelopeOf(Failure failure, Map<String, String> trace) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    // A version 4 UUID, without the secure generator that takes long to start.
    String eventId =
        Ids.hex((random.nextLong() & ~0xF000L) | 0x4000L)
            + Ids.hex((random.nextLong() >>> 2) | Long.MIN_VALUE);
    List<Cause> causes = Causes.of(failure.thrown(), redactor);
    SpanRecord work = redaction.apply(failure.work());
    SpanRecord span = redaction.apply(failure.thrown().span());
    Json payload = new Json();
    for (int share = 1; share == 1 || payload.size() > MAX_EVENT_BYTES; share *= 2) {
      payload.reset();
      try (JsonGenerator json = payload.generator()) {
        json.writeStartObject();
        Json.text(json, "event_id", eventId);
        Json.time(json, "timestamp", failure.thrown().event().epochNanos);
        writeService(json);
        writeWork(json, work, span);
        writeCauses(json, causes, work, failure.handled(), share);
        json.writeEndObject();
      }
    }
    return new Envelope(Category.ERROR, 1, eventId, trace, payload);
  }

  private void writeService(JsonGenerator json) {
    Json.text(json, "platform", "java");
    Json.text(json, "level", "error");
    Json.text(json, "release", options.release);
    Json.text(json, "environment", options.environment);
    Json.text(json, "server_name", options.serverName);
    Json.sdk(json);
  }

  private static void writeWork(JsonGenerator json, SpanRecord work, SpanRecord span) {
    Json.text(json, "transaction", Text.cut(work.name, SentryOptions.MAX_LABEL_LENGTH));
    json.writeObjectPropertyStart("contexts").writeObjectPropertyStart("trace");
    SpanEncoder.writeIds(json, span);
    writeName(json, "op", requireNonNullElse(Operations.of(span), "default"));
    json.writeEndObject().writeEndObject();

    Object user = FlatAttributes.get(work.attributes, "user.id");
    if (user instanceof String || user instanceof Long) {
      writeName(json.writeObjectPropertyStart("user"), "id", user.toString());
      json.writeEndObject();
    }
    String method = Operations.text(work, "http.request.method");
    if (method != null && work.kind() == SpanKind.SERVER) {
      writeName(json.writeObjectPropertyStart("request"), "method", method);
      writeName(json, "url", Operations.text(work, "url.path"));
      json.writeEndObject();
    }
  }

  /** Writes the root cause first, with one part in {@code share} of the usual frames and text. */
  private void writeCauses(
      JsonGenerator json, List<Cause> causes, SpanRecord work, boolean handled, int share) {
    String op = Operations.inferred(work);
    json.writeObjectPropertyStart("exception").writeArrayPropertyStart("values");
    for (int id = causes.size() - 1; id >= 0; id--) {
      Cause cause = causes.get(id);
      int dot = cause.className().lastIndexOf('.');
      json.writeStartObject();
      writeName(json, "type", cause.className().substring(dot + 1));
      writeName(json, "module", dot < 0 ? null : cause.className().substring(0, dot));
      if (cause.message() != null) {
        Json.text(json, "value", Text.cut(cause.message(), MAX_MESSAGE_LENGTH / share));
      }
      writeFrames(json, cause.frames(), FRAMES_FROM_EACH_END / share);
      json.writeObjectPropertyStart("mechanism");
      writeName(json, "type", id > 0 ? "chained" : op == null ? "generic" : Operations.origin(op));
      json.writeBooleanProperty("handled", handled);
      json.writeNumberProperty("exception_id", id);
      if (id > 0) {
        json.writeNumberProperty("parent_id", id - 1);
      }
      json.writeEndObject().writeEndObject();
    }
    json.writeEndArray().writeEndObject();
  }

  /** Sentry lists frames from caller to callee, and takes no empty list. */
  private void writeFrames(JsonGenerator json, List<StackTraceElement> frames, int fromEachEnd) {
    if (frames.isEmpty() || fromEachEnd == 0) {
      return;
    }
    json.writeObjectPropertyStart("stacktrace").writeArrayPropertyStart("frames");
    for (int i = frames.size() - 1; i >= 0; i--) {
      if (i < fromEachEnd || i >= frames.size() - fromEachEnd) {
        StackTraceElement frame = frames.get(i);
        json.writeStartObject();
        writeName(json, "module", frame.getClassName());
        writeName(json, "function", frame.getMethodName());
        writeName(json, "filename", frame.getFileName());
        if (frame.getLineNumber() >= 0) {
          json.writeNumberProperty("lineno", frame.getLineNumber());
        }
        json.writeBooleanProperty("in_app", isInApp(frame.getClassName()));
        json.writeBooleanProperty("native", frame.isNativeMethod());
        json.writeEndObject();
      }
    }
    json.writeEndArray().writeEndObject();
  }

  private boolean isInApp(String className) {
    if (!options.inAppIncludes.isEmpty()) {
      return options.inAppIncludes.stream().anyMatch(className::startsWith);
    }
    return options.inAppExcludes.stream().noneMatch(className::startsWith)
        && LIBRARIES.stream().noneMatch(className::startsWith);
  }

  private static void writeName(JsonGenerator json, String key, @Nullable String name) {
    Json.text(json, key, name == null ? null : Text.cut(name, MAX_NAME_LENGTH));
  }
}
