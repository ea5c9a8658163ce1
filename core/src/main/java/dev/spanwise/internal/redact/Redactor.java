package dev.spanwise.internal.redact;

import dev.spanwise.api.internal.AttributeValues;
import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Replaces secrets in attributes and in text. It is safe from any thread, never throws, takes time
 * in proportion to its input, and returns the very same object when nothing is secret.
 */
public final class Redactor {
  /** Stands in for a secret. */
  public static final String MASK = "[REDACTED]";

  /** Text within JSON text, this many times over, is masked whole if it may hold a secret. */
  private static final int MAX_NESTING = 16;

  private static final int MAX_REMEMBERED_KEY = 128;

  private static volatile @Nullable Redactor installed;

  private final SecretNames names;
  private final @Nullable ValuePatterns patterns;
  private final boolean builtIns;
  private final boolean off;

  /** Keys already judged harmless. Races only cost a second look, since strings are immutable. */
  private final String[] harmlessKeys = new String[512];

  private Redactor(boolean builtIns, List<String> extraNames, List<Pattern> valuePatterns) {
    this.names = new SecretNames(builtIns, extraNames);
    this.patterns = valuePatterns.isEmpty() ? null : new ValuePatterns(valuePatterns);
    this.builtIns = builtIns;
    this.off = !builtIns && extraNames.isEmpty() && valuePatterns.isEmpty();
  }

  /**
   * Returns a redactor.
   *
   * @param builtIns whether well-known names and credentials in URLs are secret
   * @param extraNames further secret names, in any spelling
   * @param valuePatterns what they match is secret, wherever it stands
   */
  public static Redactor of(
      boolean builtIns, List<String> extraNames, List<Pattern> valuePatterns) {
    return new Redactor(builtIns, extraNames, valuePatterns);
  }

  /** Returns the redactor that the settings describe, with the names and patterns given in code. */
  public static Redactor of(
      Settings settings, Collection<String> moreNames, Collection<Pattern> morePatterns) {
    List<String> names = new ArrayList<>(moreNames);
    names.addAll(settings.list("SPANWISE_REDACT_NAMES"));
    List<Pattern> patterns = new ArrayList<>(morePatterns);
    String pattern = settings.text("SPANWISE_REDACT_PATTERN");
    if (pattern != null) {
      try {
        patterns.add(Pattern.compile(pattern));
      } catch (PatternSyntaxException malformed) {
        settings.warn(
            "SPANWISE_REDACT_PATTERN",
            " is not valid ("
                + malformed.getDescription()
                + "), and hides nothing. Accepted: a Java regular expression.");
      }
    }
    return of(settings.flag("SPANWISE_REDACT", true), names, patterns);
  }

  /**
   * Returns the running engine's redactor, or else the one that the process's settings describe.
   */
  public static Redactor installed() {
    Redactor current = installed;
    return current == null ? Defaults.INSTANCE : current;
  }

  /** Sets what {@link #installed} returns. Null brings the default back. */
  public static void install(@Nullable Redactor redactor) {
    installed = redactor;
  }

  /** Redacts a value of one of the types that {@link AttributeValues} makes. */
  public Object attribute(String key, Object value) {
    if (off) {
      return value;
    } else if (isSecret(key)) {
      return MASK.equals(value) ? value : MASK;
    }
    return value(value);
  }

  /** Redacts free text, which may be or hold JSON, whole or cut, and URLs. */
  public String text(String text) {
    try {
      return off ? text : text(text, 0);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError fault) {
      Log.SHARED.contained("Redacting text, which was masked whole instead,", fault);
      return MASK;
    }
  }

  /** Returns whether whatever stands under this name is secret. */
  public boolean isSecretName(String name) {
    return !off && isSecret(name);
  }

  /** Returns whether this is an option, such as {@code --password}, that a secret follows. */
  public boolean isSecretOption(String word) {
    return names.isSecretOption(word);
  }

  String text(String text, int nesting) {
    if (patterns == null && !Suspicion.mayHoldSecret(text, names)) {
      return text;
    }
    return nesting > MAX_NESTING ? MASK : new TextRedaction(this, text, nesting).run();
  }

  SecretNames names() {
    return names;
  }

  boolean hidesUrlCredentials() {
    return builtIns;
  }

  String withoutPatterns(String text) {
    return patterns == null ? text : patterns.mask(text);
  }

  boolean matchesPattern(String text, int start, int end) {
    return patterns != null && patterns.matches(text.substring(start, end));
  }

  private boolean isSecret(String key) {
    int slot = key.hashCode() & (harmlessKeys.length - 1);
    if (key.equals(harmlessKeys[slot])) {
      return false;
    }
    boolean secret = names.isSecretKey(key);
    if (!secret && key.length() <= MAX_REMEMBERED_KEY) {
      harmlessKeys[slot] = key;
    }
    return secret;
  }

  private Object value(Object value) {
    if (value instanceof String text) {
      return text(text);
    } else if (value instanceof Long) {
      return patterns != null && patterns.matches(value.toString()) ? MASK : value;
    } else if (value instanceof Boolean || value instanceof Double) {
      return value; // before the interface checks, which are slow when they fail
    } else if (value instanceof List<?> list) {
      return list(list);
    }
    return value instanceof Map<?, ?> map ? map(map) : value;
  }

  private List<?> list(List<?> list) {
    List<Object> changed = null;
    boolean afterSecretOption = false;
    for (int i = 0; i < list.size(); i++) {
      Object item = list.get(i);
      Object safe = afterSecretOption && !MASK.equals(item) ? MASK : value(item);
      afterSecretOption = item instanceof String word && names.isSecretOption(word);
      if (safe != item) {
        changed = changed == null ? new ArrayList<>(list) : changed;
        changed.set(i, safe);
      }
    }
    return changed == null ? list : Collections.unmodifiableList(changed);
  }

  @SuppressWarnings("ReferenceEquality")
  private Map<?, ?> map(Map<?, ?> map) {
    Map<Object, Object> changed = null;
    int index = 0;
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      String key = entry.getKey().toString();
      String safeKey = text(key);
      Object safe = attribute(key, entry.getValue());
      if (changed == null && (safe != entry.getValue() || safeKey != key)) {
        changed = firstEntries(map, index);
      }
      if (changed != null) {
        changed.put(safeKey, safe);
      }
      index++;
    }
    return changed == null ? map : Collections.unmodifiableMap(changed);
  }

  private static Map<Object, Object> firstEntries(Map<?, ?> map, int count) {
    Map<Object, Object> first = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      if (first.size() == count) {
        break;
      }
      first.put(entry.getKey(), entry.getValue());
    }
    return first;
  }

  private static final class Defaults {
    static final Redactor INSTANCE = of(Settings.installed(), List.of(), List.of());
  }
}
