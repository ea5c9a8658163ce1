package dev.spanwise.viewer.internal.query;

import dev.spanwise.viewer.internal.model.Attributes;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Looks for a text, in any case, in a span's names, status message and attributes. */
final class TextFinder {
  private final Pattern pattern;
  private final int length;

  TextFinder(String text) {
    pattern =
        Pattern.compile(text, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    length = text.length();
  }

  boolean isIn(String text) {
    return pattern.matcher(text).find();
  }

  boolean isIn(Span span) {
    return isIn(span.getName())
        || isIn(span.getStatus().getMessage())
        || isIn(span.getAttributesList())
        || span.getEventsList().stream()
            .anyMatch(event -> isIn(event.getName()) || isIn(event.getAttributesList()))
        || span.getLinksList().stream().anyMatch(link -> isIn(link.getAttributesList()));
  }

  /** Reads each scalar as key=value, but repeats no more of a long key than a match can span. */
  private boolean isIn(List<KeyValue> attributes) {
    for (KeyValue attribute : attributes) {
      String key = attribute.getKey();
      String keyEnd = key.substring(Math.max(0, key.length() - length)) + '=';
      List<String> values = new ArrayList<>();
      Attributes.forEachScalar(attribute.getValue(), values::add);
      if (isIn(key) || values.stream().anyMatch(value -> isIn(keyEnd + value))) {
        return true;
      }
    }
    return false;
  }
}
