package dev.spanwise.sentry.internal.spans;

import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.sentry.internal.options.SentryOptions;
import io.opentelemetry.api.trace.SpanKind;
import org.jspecify.annotations.Nullable;

/** Names what a span does in the words by which Sentry's pages find it. */
public final class Operations {
  public static final String URL = "url";
  static final String NAME_SOURCE = "sentry.segment.name.source";
  static final String AI_OPERATION = "gen_ai.operation.name";

  private Operations() {}

  /** Returns the {@code sentry.op} of a span, or null if nothing is known of it. */
  public static @Nullable String of(SpanRecord span) {
    String given = text(span, "sentry.op");
    return given != null ? given : inferred(span);
  }

  public static @Nullable String inferred(SpanRecord span) {
    String ai = text(span, AI_OPERATION);
    String database = text(span, "db.system.name", "db.system");
    String rpc = text(span, "rpc.system.name", "rpc.system");
    if (ai != null) {
      return wouldPassForAModelCall(span) ? "function" : "gen_ai." + ai;
    } else if ("redis".equals(database)) {
      return "db.redis";
    } else if (database != null) {
      return text(span, "db.query.text", "db.statement") == null ? "db" : "db.query";
    } else if (text(span, "messaging.system") != null) {
      return ofMessage(span);
    } else if (rpc != null) {
      return rpc.equals("grpc") ? "grpc" : "rpc";
    } else if (isHttp(span)) {
      return switch (span.kind()) {
        case SERVER -> "http.server";
        case CLIENT -> "http.client";
        default -> "http";
      };
    } else if (text(span, "graphql.operation.type") != null) {
      return "graphql";
    }
    return span.scope.name().equals(SpanSource.SCOPE_NAME) ? ofOwn(span) : null;
  }

  /** Sentry files a span with an AI operation that it does not know as a call to a model. */
  static boolean wouldPassForAModelCall(SpanRecord span) {
    String operation = text(span, AI_OPERATION);
    return operation != null
        && switch (operation) {
          case "invoke_agent", "create_agent", "execute_tool", "handoff" -> false;
          case "chat", "text_completion", "generate_content", "embeddings" -> false;
          case "invoke_workflow", "retrieval" -> true;
          default -> text(span, "gen_ai.request.model", "gen_ai.response.model") == null;
        };
  }

  private static String ofMessage(SpanRecord span) {
    if ("receive".equals(text(span, "messaging.operation.type", "messaging.operation"))) {
      return "queue.receive";
    }
    return switch (span.kind()) {
      case PRODUCER -> "queue.publish";
      case CONSUMER -> "queue.process";
      default -> "queue";
    };
  }

  private static @Nullable String ofOwn(SpanRecord span) {
    String eventType = eventType(span);
    String name = span.name;
    if (eventType != null) {
      return eventType.equals("CLI") ? "console.command" : "function";
    } else if (name.startsWith("Interceptor:") || name.startsWith("Interceptors:")) {
      return "middleware";
    } else if (name.startsWith("Handler:")) {
      return "handler";
    } else if (name.equals("Response:write")) {
      return "serialize";
    }
    boolean typed = text(span, "spanwise.span.type") != null;
    return typed || name.equals("Arguments:resolve") ? "function" : null;
  }

  /** Returns whether Sentry describes the span better from its attributes than by its name. */
  static boolean isDescribedBySentry(String op) {
    return op.equals("db.query")
        || op.equals("db.redis")
        || op.startsWith("http.")
        || op.startsWith("queue");
  }

  /** Returns the {@code sentry.origin} of a span with this inferred operation. */
  public static String origin(String op) {
    int dot = op.indexOf('.');
    String category = dot < 0 ? op : op.substring(0, dot);
    return "auto." + (category.equals("gen_ai") ? "ai" : category) + ".spanwise";
  }

  /** Returns the type of a lifecycle's root, whatever prefix its attributes were given. */
  public static @Nullable String eventType(SpanRecord span) {
    Object[] attributes = span.attributes;
    if (span.scope.name().equals(SpanSource.SCOPE_NAME)) {
      for (int slot = 0; slot < attributes.length; slot += 2) {
        if (attributes[slot] instanceof String key
            && key.endsWith(".event_type")
            && attributes[slot + 1] instanceof String type
            && span.name.startsWith(type + " ")) {
          return type;
        }
      }
    }
    return null;
  }

  /** Returns where a segment's name comes from. It may be open: a stale answer does no harm. */
  public static String nameSource(SpanRecord segment) {
    String given = text(segment, NAME_SOURCE);
    if (given != null) {
      return given;
    } else if (text(segment, "http.route") != null) {
      return "route";
    } else if (segment.name.contains("://") || (isHttp(segment) && segment.name.contains("/"))) {
      return URL;
    }
    return segment.kind() == SpanKind.CONSUMER || eventType(segment) != null ? "task" : "custom";
  }

  /** Returns the name as it is now. The pipeline redacts copies, so this one has not been. */
  public static String segmentName(SpanRecord segment, Redactor redactor) {
    return Text.cut(redactor.text(segment.name), SentryOptions.MAX_LABEL_LENGTH);
  }

  private static boolean isHttp(SpanRecord span) {
    return text(span, "http.request.method", "http.method") != null;
  }

  public static @Nullable String text(SpanRecord span, String key) {
    return FlatAttributes.get(span.attributes, key) instanceof String text ? text : null;
  }

  static @Nullable String text(SpanRecord span, String key, String olderKey) {
    String text = text(span, key);
    return text != null ? text : text(span, olderKey);
  }
}
