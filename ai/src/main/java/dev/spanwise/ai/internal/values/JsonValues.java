package dev.spanwise.ai.internal.values;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Parses JSON (RFC 8259) into unmodifiable maps and lists, strings, numbers, booleans and nulls.
 */
public final class JsonValues {
  private static final int MAX_DEPTH = 500;

  /** Converting digits takes more than linear time. */
  private static final int MAX_NUMBER_LENGTH = 1000;

  private final String json;
  private int at;

  private JsonValues(String json) {
    this.json = json;
  }

  /**
   * Parses exactly one value.
   *
   * @throws IllegalArgumentException if the text is anything else, or is nested over 500 deep
   */
  public static @Nullable Object parse(String json) {
    JsonValues parser = new JsonValues(json);
    Object value = parser.readValue(0);
    parser.skipSpace();
    parser.expect(parser.at == json.length(), "the end");
    return value;
  }

  private @Nullable Object readValue(int depth) {
    if (takeToken('{')) {
      return readObject(deeper(depth));
    } else if (take('[')) {
      return readArray(deeper(depth));
    } else if (take('"')) {
      return readString();
    } else if (take("true")) {
      return true;
    } else if (take("false")) {
      return false;
    }
    return take("null") ? null : readNumber();
  }

  private int deeper(int depth) {
    expect(depth < MAX_DEPTH, "less nesting");
    return depth + 1;
  }

  private Map<String, @Nullable Object> readObject(int depth) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    while (!takeToken('}')) {
      expect(members.isEmpty() || take(','), "a comma");
      expect(takeToken('"'), "a name");
      String name = readString();
      expect(takeToken(':'), "a colon");
      members.put(name, readValue(depth));
    }
    return Collections.unmodifiableMap(members);
  }

  private List<@Nullable Object> readArray(int depth) {
    List<@Nullable Object> items = new ArrayList<>();
    while (!takeToken(']')) {
      expect(items.isEmpty() || take(','), "a comma");
      items.add(readValue(depth));
    }
    return Collections.unmodifiableList(items);
  }

  private String readString() {
    String plain = readPlainText();
    if (take('"')) {
      return plain;
    }
    StringBuilder text = new StringBuilder(plain);
    while (!take('"')) {
      expect(take('\\'), "a closing quote");
      text.append(readEscape()).append(readPlainText());
    }
    return text.toString();
  }

  private String readPlainText() {
    int start = at;
    for (char c = peek(); c >= ' ' && c != '"' && c != '\\'; c = peek()) {
      at++;
    }
    return json.substring(start, at);
  }

  private char readEscape() {
    if (take('u')) {
      expect(at + 4 <= json.length(), "four hex digits");
      at += 4;
      return (char) HexFormat.fromHexDigits(json, at - 4, at);
    }
    int known = "\"\\/bfnrt".indexOf(peek());
    expect(known >= 0, "an escape");
    at++;
    return "\"\\/\b\f\n\r\t".charAt(known);
  }

  private Object readNumber() {
    int start = at;
    take('-');
    if (!take('0')) {
      skipDigits();
    }
    int endOfWhole = at;
    if (take('.')) {
      skipDigits();
    }
    if (take('e') || take('E')) {
      if (!take('+')) {
        take('-');
      }
      skipDigits();
    }
    expect(at - start <= MAX_NUMBER_LENGTH, "a shorter number");
    String number = json.substring(start, at);
    if (at > endOfWhole) {
      return Double.valueOf(number);
    }
    BigInteger whole = new BigInteger(number);
    return whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
  }

  private void skipDigits() {
    int start = at;
    while (peek() >= '0' && peek() <= '9') {
      at++;
    }
    expect(at > start, "a value");
  }

  private void skipSpace() {
    for (char c = peek(); c == ' ' || c == '\n' || c == '\r' || c == '\t'; c = peek()) {
      at++;
    }
  }

  private boolean takeToken(char token) {
    skipSpace();
    return take(token);
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private boolean take(String word) {
    boolean found = json.startsWith(word, at);
    at += found ? word.length() : 0;
    return found;
  }

  /** Returns zero at the end, which JSON allows nowhere. */
  private char peek() {
    return at < json.length() ? json.charAt(at) : 0;
  }

  private void expect(boolean found, String what) {
    if (!found) {
      throw new IllegalArgumentException("Expected " + what + " at position " + at + " of JSON.");
    }
  }
}
