package dev.spanwise.ai.internal.policy;

import dev.spanwise.ai.internal.values.JsonValues;
import dev.spanwise.ai.internal.values.Reflection;
import dev.spanwise.api.internal.errors.Throwables;
import dev.spanwise.api.internal.errors.Withheld;
import dev.spanwise.api.internal.support.Log;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which exceptions may quote a prompt, a reply or a tool's argument, and what of them is safe
 * to record while content is not captured.
 */
public final class AiErrors implements Withheld.Policy {
  /** AI frameworks, and providers' clients. */
  private static final List<String> LIBRARIES =
      List.of(
          "dev.langchain4j.",
          "org.springframework.ai.",
          "io.modelcontextprotocol.",
          "com.openai.",
          "com.anthropic.",
          "com.azure.ai.",
          "com.google.genai.",
          "com.google.cloud.vertexai.",
          "software.amazon.awssdk.services.bedrock");

  /** Spring AI calls some providers through Spring's own HTTP clients. */
  private static final String SPRING_WEB = "org.springframework.web.";

  /** How Spring AI's and the official clients' messages begin, before the body. */
  private static final Pattern STATUS = Pattern.compile("(?:HTTP )?([45]\\d\\d)(?: -|:) ");

  private static final Pattern CODE = Pattern.compile("[A-Za-z][\\w.-]{0,63}");
  private static final int MAX_BODY = 1 << 20;
  private static final AiErrors POLICY = new AiErrors();

  private AiErrors() {}

  /** Applies the rule to every span from now on, since some errors pass no span of an AI call. */
  public static void watch() {
    Withheld.follow(POLICY);
  }

  @Override
  public boolean isInForce() {
    return !AiSettings.current().errorMessages();
  }

  /** The frames give away a parser's error on a reply, and whatever a tool's own code throws. */
  @Override
  public boolean holdsContent(Throwable thrown) {
    return isOfALibrary(thrown.getClass().getName())
        || Throwables.framesOf(thrown).stream()
            .anyMatch(frame -> isOfALibrary(frame.getClassName()));
  }

  private static boolean isOfALibrary(String className) {
    for (String prefix : LIBRARIES) {
      if (className.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Trusts only a library's exception to tell a status or a code from the application's data. */
  @Override
  public String noticeFor(List<Throwable> linked) {
    String status = null;
    String code = null;
    for (Throwable link : linked) {
      String className = link.getClass().getName();
      if (isOfALibrary(className) || className.startsWith(SPRING_WEB)) {
        try {
          status = status != null ? status : statusOf(link);
          code = code != null ? code : codeOf(link);
        } catch (RuntimeException | LinkageError fault) {
          Log.SHARED.contained("Reading a provider's error code", fault);
        }
      }
    }
    return Withheld.NOTICE
        + (status == null ? "" : " HTTP " + status)
        + (code == null ? "" : " (" + code + ")");
  }

  private static @Nullable String statusOf(Throwable thrown) {
    Number status = Reflection.findNumber(thrown, "statusCode");
    status = status != null ? status : Reflection.findNumber(thrown, "getStatusCode", "value");
    status = status != null ? status : Reflection.findNumber(thrown, "code");
    if (status != null) {
      return status.intValue() >= 100 && status.intValue() < 600 ? status.toString() : null;
    }
    Matcher start = STATUS.matcher(String.valueOf(Throwables.messageOf(thrown)));
    return start.lookingAt() ? start.group(1) : null;
  }

  private static @Nullable String codeOf(Throwable thrown) {
    Map<?, ?> error = errorIn(thrown);
    return Stream.of(
            Reflection.find(thrown, "code"),
            Reflection.find(thrown, "type"),
            Reflection.find(thrown, "errorType", "asString"),
            Reflection.find(thrown, "awsErrorDetails", "errorCode"),
            Reflection.find(thrown, "status"),
            error.get("code"),
            error.get("status"),
            error.get("type"))
        .filter(found -> found instanceof String text && CODE.matcher(text).matches())
        .map(String::valueOf)
        .findFirst()
        .orElse(null);
  }

  /** Parses the body and reads one place in it, since a search would also find an echoed prompt. */
  private static Map<?, ?> errorIn(Throwable thrown) {
    String body =
        Reflection.find(thrown, "getResponseBodyAsString") instanceof String given
            ? given
            : String.valueOf(Throwables.messageOf(thrown));
    Matcher start = STATUS.matcher(body);
    int from = start.lookingAt() ? start.end() : 0;
    try {
      return body.length() <= MAX_BODY
              && body.startsWith("{", from)
              && JsonValues.parse(body.substring(from)) instanceof Map<?, ?> members
              && members.get("error") instanceof Map<?, ?> error
          ? error
          : Map.of();
    } catch (IllegalArgumentException notJson) {
      return Map.of();
    }
  }
}
