package dev.spanwise.sentry.internal.options;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.span.EngineSpan;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The URLs that may be sent Sentry's headers. */
public final class PropagationTargets {
  private static final String NAME = "SENTRY_TRACE_PROPAGATION_TARGETS";

  /** Null for every URL. */
  private final @Nullable List<String> parts;

  private final List<Pattern> patterns = new ArrayList<>();

  private PropagationTargets(@Nullable List<String> parts) {
    this.parts = parts;
  }

  static PropagationTargets read(Settings settings) {
    List<String> items = settings.list(NAME);
    if (!settings.isGiven(NAME) || items.contains(".*")) {
      return new PropagationTargets(null);
    } else if ("none".equalsIgnoreCase(settings.text(NAME))) {
      return new PropagationTargets(List.of());
    }
    PropagationTargets targets = new PropagationTargets(items);
    for (String item : items) {
      try {
        targets.patterns.add(Pattern.compile(item));
      } catch (PatternSyntaxException malformed) {
        settings.warn(
            NAME,
            ": \""
                + Text.cut(item, 200)
                + "\" is not a regular expression ("
                + malformed.getDescription()
                + "), so it matches only URLs that contain it.");
      }
    }
    return targets;
  }

  public boolean isRestricted() {
    return parts != null;
  }

  /** Returns whether the call that this span stands for, or the carrier belongs to, is a target. */
  public boolean include(Span span, @Nullable Object carrier) {
    if (parts == null) {
      return true;
    }
    String url = carrier instanceof URLConnection call ? call.getURL().toString() : null;
    if (url == null && span instanceof EngineSpan call) {
      if (call.getKind() == SpanKind.PRODUCER) {
        return !parts.isEmpty(); // a message has no URL
      }
      url = call.getKind() == SpanKind.SERVER ? null : addressOf(call);
    }
    return url != null && matches(url, parts);
  }

  private static @Nullable String addressOf(EngineSpan call) {
    for (String key : List.of("url.full", "http.url", "server.address")) {
      String address = call.getAttribute(AttributeKey.stringKey(key));
      if (address != null) {
        return address;
      }
    }
    return null;
  }

  private boolean matches(String url, List<String> parts) {
    return parts.stream().anyMatch(url::contains)
        || patterns.stream().anyMatch(pattern -> pattern.matcher(url).matches());
  }
}
