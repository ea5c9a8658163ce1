package dev.spanwise.internal.redact;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.readers.TextRedaction;
import dev.spanwise.internal.redact.scan.Masks;
import dev.spanwise.internal.redact.scan.Passage;
import dev.spanwise.internal.redact.scan.Rules;
import dev.spanwise.internal.redact.scan.TextKind;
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
public final class Redactor implements Rules {
  /** Stands in for a secret. */
  public static final String MASK = Masks.MASK;

  /** The key that says that a text is an exception's or a status's message. */
  public static final String MESSAGE_KEY = TextKind.MESSAGE_KEY;

  /** Text is redacted this far past a cut, so that a secret which spans the cut is seen whole. */
  public static final int LOOK_AHEAD = 1024;

  /** Text within JSON text, this many times over, is masked whole if it may hold a secret. */
  private static final int MAX_NESTING = 16;

  private static final int MAX_REMEMBERED_KEY = 128;

  private static volatile @Nullable Redactor installed;

  private final SecretNames names;
  private final Suspicion suspicion;
  private final @Nullable ValuePatterns patterns;
  private final boolean builtIns;
  private final boolean off;

  /** Keys already judged harmless. Races only cost a second look, since strings are immutable. */
  private final String[] harmlessKeys = new String[512];

  private Redactor(boolean builtIns, List<String> extraNames, List<Pattern> valuePatterns) {
    this.names = new SecretNames(builtIns, extraNames);
    this.suspicion = new Suspicion(names);
    this.patterns = valuePatterns.isEmpty() ? null : new ValuePatterns(valuePatterns);
    this.builtIns = builtIns;
    this.off = !builtIns && extraNames.isEmpty() && valuePatterns.isEmpty();
  }

  /**
   * Returns a redactor.
   *
   * @param builtIns whether well-known names and shapes, and credentials in URLs, are secret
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
    return value(key, value);
  }

  /** Redacts free text, which may be or hold JSON, whole or cut, URLs, SQL or a stack trace. */
  public String text(String text) {
    return text("", text, false);
  }

  /** Redacts what an exception or a status says. */
  public String message(String text) {
    return text(MESSAGE_KEY, text, false);
  }

  /**
   * Cuts a text to a length. It is redacted first, since a cut may take away what marks a secret.
   *
   * @param key the attribute that it stands under, or an empty string
   */
  public String cut(String key, CharSequence text, int limit) {
    return Text.cut(head(key, text, limit), limit);
  }

  /** Redacts as much as a cut at the limit needs. The result may be longer than the limit. */
  public String head(String key, CharSequence text, int limit) {
    if (readsWhole(text, limit)) {
      return text(key, text.toString(), false);
    }
    String head = text.subSequence(0, limit + LOOK_AHEAD).toString();
    String safe = text(key, head, true);
    // Masks may have shortened the text so far that its unchecked end would now be shown.
    return Text.cut(safe, safe.length() - sharedEnding(head, safe));
  }

  /** Returns whether {@link #head} leaves nothing out. */
  public static boolean readsWhole(CharSequence text, int limit) {
    return text.length() - LOOK_AHEAD <= limit;
  }

  /** Returns a text that is still being written, without an end that a pattern may yet match. */
  public String settled(String text) {
    return patterns == null ? text : text.substring(0, patterns.undecidedFrom(text));
  }

  /** Returns whether whatever stands under this name is secret. */
  public boolean isSecretName(String name) {
    return !off && isSecret(name);
  }

  /** Returns whether this is an option, such as {@code --password}, that a secret follows. */
  public boolean isSecretOption(String word) {
    return names.isSecretOption(word);
  }

  private String text(String key, String text, boolean cut) {
    try {
      return off || isClear(text) ? text : read(new Passage(text, TextKind.of(key), cut));
    } catch (RuntimeException | VirtualMachineError | LinkageError fault) {
      Log.SHARED.contained("Redacting text, which was masked whole instead,", fault);
      return MASK;
    }
  }

  @Override
  public String redact(Passage passage) {
    return isClear(passage.text()) ? passage.text() : read(passage);
  }

  private boolean isClear(String text) {
    return patterns == null && !suspicion.mayHoldSecret(text);
  }

  private String read(Passage passage) {
    if (passage.nesting() > MAX_NESTING) {
      return MASK;
    } else if (patterns != null) {
      passage =
          passage.withMatches(patterns.mark(passage.text(), passage.cut(), passage.matched()));
    }
    return TextRedaction.run(this, passage);
  }

  private static int sharedEnding(String one, String other) {
    int most = Math.min(LOOK_AHEAD, Math.min(one.length(), other.length()));
    int shared = 0;
    while (shared < most
        && one.charAt(one.length() - 1 - shared) == other.charAt(other.length() - 1 - shared)) {
      shared++;
    }
    return shared;
  }

  @Override
  public SecretNames names() {
    return names;
  }

  @Override
  public boolean hasBuiltIns() {
    return builtIns;
  }

  @Override
  public boolean matchesPattern(String text, int start, int end) {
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

  private Object value(String key, Object value) {
    if (value instanceof String text) {
      return text(key, text, false);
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
      Object safe = afterSecretOption && !MASK.equals(item) ? MASK : value("", item);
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
