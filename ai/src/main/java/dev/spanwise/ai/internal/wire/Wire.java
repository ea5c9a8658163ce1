package dev.spanwise.ai.internal.wire;

import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.ErrorInfo;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.ModelParameters;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedKey;
import dev.spanwise.ai.internal.capture.Capture;
import dev.spanwise.ai.internal.capture.Content;
import dev.spanwise.ai.internal.state.CapturedError;
import dev.spanwise.ai.internal.state.Given;
import dev.spanwise.ai.internal.state.SpanState;
import dev.spanwise.ai.internal.state.StartOptions;
import dev.spanwise.api.Span;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.errors.Withheld;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.Times;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a typed span onto the ordinary span underneath, by the GenAI semantic conventions. */
public final class Wire {
  public static final String MODEL = "gen_ai.request.model";
  public static final String PROVIDER = "gen_ai.provider.name";
  public static final String CONVERSATION_ID = "gen_ai.conversation.id";
  public static final String INSTRUCTIONS = "gen_ai.system_instructions";
  public static final String FINISH_REASONS = "gen_ai.response.finish_reasons";

  /** Back ends add these up over a trace, so only model calls have them. */
  public static final String CALL_USAGE = "gen_ai.usage.";

  public static final String TOTAL_USAGE = "spanwise.usage.";

  private static final String OWN_NAME = "spanwise.span.name";

  private Wire() {}

  /** Starts the span with what a sampler may want, which takes no capturing. */
  public static AbstractSpan start(
      SpanSource source,
      Context parent,
      Convention convention,
      StartOptions<?> options,
      String name,
      @Nullable Instant startTime,
      Capture capture) {
    TypedKey<?, String> subjectKey = convention.subject();
    String subject =
        Given.find(options.given, subjectKey) instanceof String text ? capture.label(text) : null;
    List<Object> attributes = new ArrayList<>();
    Collections.addAll(attributes, "spanwise.span.type", options.type.getName());
    if (convention != Convention.NONE) {
      Collections.addAll(attributes, "gen_ai.operation.name", convention.operation);
    }
    if (convention == Convention.MCP_TOOL) {
      Collections.addAll(attributes, "mcp.method.name", convention.verb);
    }
    if (subjectKey != null && subject != null) {
      Collections.addAll(attributes, capture.insides.wireName(subjectKey), subject);
    }
    if (Given.find(options.given, ModelGeneration.PROVIDER) instanceof String provider) {
      Collections.addAll(attributes, PROVIDER, capture.label(provider));
    }
    String nameKey = nameKey(convention, name, subject);
    if (nameKey != null) {
      Collections.addAll(attributes, nameKey, name);
    }
    if (options.internal) {
      Collections.addAll(attributes, "spanwise.internal", true);
    }
    return source.start(
        spanName(convention, name, subject),
        convention.kind,
        parent,
        attributes.toArray(),
        options.links.toList(),
        Times.epochNanos(startTime));
  }

  /** Names the agent and its conversation on the operations below it. */
  public static void inherit(Span span, Convention convention, SpanState<?> agent) {
    if (convention != Convention.NONE) {
      if (!agent.name.isEmpty()) {
        span.setAttribute("gen_ai.agent.name", agent.name);
      }
      if (agent.attributes.get(AgentRun.CONVERSATION_ID) instanceof String conversation) {
        span.setAttribute(CONVERSATION_ID, conversation);
      }
    }
  }

  /** Writes what differs between two states. Whatever is unchanged is the very same object. */
  @SuppressWarnings("ReferenceEquality")
  public static void write(
      Span span, Convention convention, SpanState<?> before, SpanState<?> after, Capture capture) {
    if (before.attributes != after.attributes) {
      after.attributes.forEach(
          (key, value) ->
              replace(
                  span,
                  before.attributes.get(key),
                  value,
                  (given, target) -> attribute(key, given, capture, target)));
    }
    rename(span, convention, before, after, capture);
    if (before.metadata != after.metadata) {
      replace(
          span, before.metadata.isEmpty() ? null : before.metadata, after.metadata, Wire::metadata);
    }
    replace(
        span,
        before.input,
        after.input,
        (input, target) -> content(convention, true, input, target));
    replace(
        span,
        before.output,
        after.output,
        (output, target) -> content(convention, false, output, target));
    if (after.requestContext != null && before.requestContext == null) {
      span.setAttribute("spanwise.request_context", after.requestContext.json);
    }
    if (!after.tags.equals(before.tags)) {
      span.setAttribute("spanwise.tags", after.tags);
    }
    if (after.event) {
      span.setAttribute("spanwise.event", true);
    }
    if (after.cancelled) {
      span.setAttribute("spanwise.cancelled", true);
    }
    replace(span, before.error, after.error, Wire::error);
  }

  /** The stack trace stands once, on the span where the exception arose. */
  public static void fail(Span span, ErrorInfo error, @Nullable Throwable thrown) {
    if (thrown != null && !Failures.isStored(span, thrown)) {
      addException(span, error, thrown);
      Failures.noteStored(span, thrown);
    }
    span.setStatus(StatusCode.ERROR, error.getMessage());
  }

  /** An engine hands an exception on to its exporters as it is, so it gets none with a secret. */
  private static void addException(Span span, ErrorInfo error, Throwable thrown) {
    String stack = Objects.toString(error.getStack(), "");
    boolean altered =
        stack.contains("REDACTED")
            || stack.endsWith(Capture.TRUNCATED)
            || error.getMessage().contains("REDACTED");
    if (altered && Withheld.noticeFor(thrown, span) == null) {
      span.addEvent(
          "exception",
          Attributes.builder()
              .put("exception.type", thrown.getClass().getName())
              .put("exception.message", error.getMessage())
              .put("exception.stacktrace", stack)
              .build());
    } else {
      span.recordException(thrown);
    }
  }

  /** Writes a value's attributes, and removes those that only the old value had. */
  private static <V> void replace(
      Span span,
      @Nullable V old,
      @Nullable V value,
      BiConsumer<V, BiConsumer<String, Object>> encoding) {
    if (value == null || value == old) {
      return;
    } else if (old == null) {
      encoding.accept(value, span::setAttribute);
      return;
    }
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    encoding.accept(old, (key, unused) -> entries.put(key, null));
    encoding.accept(value, entries::put);
    entries.forEach(span::setAttribute);
  }

  private static void rename(
      Span span, Convention convention, SpanState<?> before, SpanState<?> after, Capture capture) {
    TypedKey<?, String> subjectKey = convention.subject();
    Object given = subjectKey == null ? null : after.attributes.get(subjectKey);
    if (after.name.equals(before.name)
        && (subjectKey == null || Objects.equals(given, before.attributes.get(subjectKey)))) {
      return;
    }
    String subject = given instanceof String text ? capture.label(text) : null;
    span.setName(spanName(convention, after.name, subject));
    String nameKey = nameKey(convention, after.name, subject);
    if (nameKey != null) {
      span.setAttribute(nameKey, after.name);
    } else if (subjectKey != null && !after.name.equals(before.name)) {
      span.setAttribute(OWN_NAME, after.name);
    }
  }

  private static String spanName(Convention convention, String name, @Nullable String subject) {
    String object = subject == null ? name : subject;
    if (convention == Convention.NONE) {
      return AbstractSpan.nameOrFallback(name);
    }
    return object.isEmpty() ? convention.verb : convention.verb + " " + object;
  }

  /** Returns the attribute that keeps the typed span's name, unless the span's name says it. */
  private static @Nullable String nameKey(
      Convention convention, String name, @Nullable String subject) {
    if (name.isEmpty()) {
      return null;
    }
    return subject == null || subject.equals(name) ? convention.nameKey : OWN_NAME;
  }

  private static void attribute(
      TypedKey<?, ?> key, Object value, Capture capture, BiConsumer<String, Object> target) {
    String name = capture.insides.wireName(key);
    if (value instanceof TokenCounts counts) {
      capture.insides.forEachCount(counts, (suffix, count) -> target.accept(name + suffix, count));
    } else if (value instanceof ModelParameters parameters) {
      parameters.getValues().forEach((suffix, given) -> target.accept(name + suffix, given));
    } else if (value instanceof Duration duration) {
      target.accept(name, duration.getSeconds() + duration.getNano() / 1e9);
    } else if (name.equals(INSTRUCTIONS)) {
      target.accept(name, textParts(capture.content(value)));
    } else if (name.equals(FINISH_REASONS)) {
      target.accept(name, List.of(value));
    } else {
      target.accept(name, value instanceof Content content ? content.json : value);
    }
  }

  private static void metadata(Map<String, Object> metadata, BiConsumer<String, Object> target) {
    metadata.forEach(
        (key, value) ->
            target.accept(
                "spanwise.metadata." + key,
                value instanceof Content content ? content.json : value));
  }

  /**
   * Content stands once: under the conventions' key if it has their form, and otherwise under ours.
   */
  private static void content(
      Convention convention, boolean input, Content content, BiConsumer<String, Object> target) {
    boolean converses = convention == Convention.CHAT || convention == Convention.INVOKE_AGENT;
    String messages = input ? "gen_ai.input.messages" : "gen_ai.output.messages";
    if (converses && content.messages) {
      target.accept(messages, content.isList() ? content.json : "[" + content.json + "]");
    } else if (converses && content.isText()) {
      String role = input ? "user" : "assistant";
      target.accept(
          messages,
          "[{\"role\":\""
              + role
              + "\",\"parts\":[{\"type\":\"text\",\"content\":"
              + content.json
              + "}]}]");
    } else if (convention == Convention.EXECUTE_TOOL || convention == Convention.MCP_TOOL) {
      target.accept(input ? "gen_ai.tool.call.arguments" : "gen_ai.tool.call.result", content.json);
    } else if (convention == Convention.RETRIEVAL && input && content.isText()) {
      target.accept("gen_ai.retrieval.query.text", String.valueOf(content.value()));
    } else if (convention == Convention.RETRIEVAL && !input && content.isList()) {
      target.accept("gen_ai.retrieval.documents", content.json);
    } else {
      target.accept(input ? "spanwise.input" : "spanwise.output", content.json);
    }
  }

  private static String textParts(Content text) {
    return "[{\"type\":\"text\",\"content\":" + text.json + "}]";
  }

  private static void error(CapturedError captured, BiConsumer<String, Object> target) {
    ErrorInfo error = captured.info();
    target.accept(
        "error.type",
        error.getId() != null ? error.getId() : Objects.toString(error.getName(), "_OTHER"));
    if (error.getDomain() != null) {
      target.accept("spanwise.error.domain", error.getDomain());
    }
    if (error.getCategory() != null) {
      target.accept("spanwise.error.category", error.getCategory());
    }
    Content details = captured.details();
    if (details != null) {
      target.accept("spanwise.error.details", details.json);
    }
  }
}
