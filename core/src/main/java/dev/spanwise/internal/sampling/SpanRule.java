package dev.spanwise.internal.sampling;

import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.TracerScope;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Picks spans as they start: {@code name:PATTERN}, {@code scope:PATTERN} or {@code
 * attribute:KEY=PATTERN}, where {@code *} stands for any text.
 */
public final class SpanRule {
  public static final String FORMS =
      "name:PATTERN, scope:PATTERN or attribute:KEY=PATTERN, where * stands for any text";

  private enum Subject {
    NAME,
    SCOPE,
    ATTRIBUTE
  }

  private final Subject subject;
  private final String key;

  /** The literal text around the stars. */
  private final String[] pieces;

  private SpanRule(Subject subject, String key, String pattern) {
    this.subject = subject;
    this.key = key;
    this.pieces = pattern.strip().split("\\*", -1);
  }

  /** Returns null if the text is not a rule. */
  public static @Nullable SpanRule parse(String rule) {
    int colon = rule.indexOf(':');
    String rest = rule.substring(colon + 1).strip();
    if (colon < 0 || rest.isEmpty()) {
      return null;
    }
    int equals = rest.indexOf('=');
    return switch (rule.substring(0, colon).strip().toLowerCase(Locale.ROOT)) {
      case "name" -> new SpanRule(Subject.NAME, "", rest);
      case "scope" -> new SpanRule(Subject.SCOPE, "", rest);
      case "attribute" ->
          equals <= 0
              ? null
              : new SpanRule(
                  Subject.ATTRIBUTE, rest.substring(0, equals).strip(), rest.substring(equals + 1));
      default -> null;
    };
  }

  public static boolean anyPicks(
      List<SpanRule> rules, TracerScope scope, String name, Object[] attributes) {
    for (int i = 0; i < rules.size(); i++) {
      if (rules.get(i).picks(scope, name, attributes)) {
        return true;
      }
    }
    return false;
  }

  private boolean picks(TracerScope scope, String name, Object[] attributes) {
    // Not a switch, which would bring a class with a static initialiser. See FirstUse.
    Object value =
        subject == Subject.ATTRIBUTE
            ? FlatAttributes.get(attributes, key)
            : subject == Subject.NAME ? name : scope.name();
    return value != null && matches(value.toString());
  }

  private boolean matches(String text) {
    int last = pieces.length - 1;
    if (last == 0 || !text.startsWith(pieces[0])) {
      return last == 0 && text.equals(pieces[0]);
    }
    int from = pieces[0].length();
    for (int i = 1; i < last; i++) {
      int at = text.indexOf(pieces[i], from);
      if (at < 0) {
        return false;
      }
      from = at + pieces[i].length();
    }
    return text.length() - pieces[last].length() >= from && text.endsWith(pieces[last]);
  }
}
