package dev.spanwise.viewer.internal.model;

import dev.spanwise.viewer.internal.io.MemoryBudget;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The terms by which a trace is found: the words of its text, and a hash for each exact value. They
 * are stored, so a change here needs a migration that rebuilds the index.
 */
public final class Terms {
  /** About what one takes in a set. */
  static final int BYTES_PER_TERM = 100;

  private static final int MAX_INDEXED_CHARS = 32_000;
  private static final int MAX_WORD_CHARS = 32;
  private static final int MAX_IDENTIFIER_CHARS = 64;
  private static final int MIN_PREFIX_CHARS = 3;

  /** Takes a term, and says whether it is new. */
  private final Predicate<String> sink;

  private Terms(Predicate<String> sink) {
    this.sink = sink;
  }

  private boolean put(String term) {
    return sink.test(term);
  }

  public static String service(String name) {
    return hash('s', name);
  }

  public static String name(String name) {
    return hash('n', name);
  }

  public static String route(String route) {
    return hash('r', route);
  }

  /** The term for "key=value", or for "key" with any value. */
  public static String attribute(String filter) {
    return hash('a', filter);
  }

  /** The words of free text that is searched for. */
  public static Set<String> words(String text) {
    Set<String> words = new HashSet<>();
    new Terms(words::add).addWords(text, false);
    return words;
  }

  /** Whether a term also finds the longer ones that start with it. */
  public static boolean isPrefix(String term) {
    return term.length() >= MIN_PREFIX_CHARS && !term.startsWith("_");
  }

  static Set<String> ofResource(String service, List<KeyValue> attributes) {
    Set<String> terms = new HashSet<>();
    Terms index = new Terms(terms::add);
    index.put(service(service));
    index.addWords(service, true);
    // Without words: a command line would add a hundred of them to every trace.
    index.addAttributes(attributes, false);
    return terms;
  }

  /** Returns the row of the index for some spans of one trace. */
  public static String of(List<ReceivedSpan> spans, MemoryBudget.Lease memory) {
    IndexRow row = new IndexRow(memory);
    Terms index = new Terms(row::add);
    row.add(HexFormat.of().formatHex(spans.get(0).span.getTraceId().toByteArray()));
    Origin previous = null;
    for (ReceivedSpan received : spans) {
      if (!received.origin.equals(previous)) {
        received.origin.service.terms().forEach(row::add);
        previous = received.origin;
      }
      index.add(received);
    }
    return row.text();
  }

  private void add(ReceivedSpan received) {
    Span span = received.span;
    if (put(name(span.getName()))) {
      addWords(span.getName(), true);
    }
    if (received.route != null) {
      put(route(received.route));
    }
    addWords(span.getStatus().getMessage(), true);
    addAttributes(span.getAttributesList(), true);
    for (Span.Event event : span.getEventsList()) {
      addWords(event.getName(), true);
      addAttributes(event.getAttributesList(), true);
    }
  }

  private void addAttributes(List<KeyValue> attributes, boolean withWords) {
    for (KeyValue attribute : attributes) {
      long key = mix(seed('a'), attribute.getKey());
      put(term(key));
      Attributes.forEachScalar(
          attribute.getValue(),
          value -> {
            if (put(term(mix(mix(key, "="), value))) && withWords) {
              addWords(value, true);
            }
          });
    }
  }

  private void addWords(String text, boolean withHumps) {
    int end = Math.min(text.length(), MAX_INDEXED_CHARS);
    int start = 0;
    for (int i = 0; i < end; ) {
      int c = text.codePointAt(i);
      int next = i + Character.charCount(c);
      boolean alone = standsAlone(c);
      if (alone || !Character.isLetterOrDigit(c)) {
        addWord(text, start, i, withHumps);
        if (alone) {
          addWord(text, i, next, false);
        }
        start = next;
        // Prompts are JSON inside a string, where the n of an escaped newline is no letter.
        if (withHumps && c == '\\' && next < end && "nrt".indexOf(text.charAt(next)) >= 0) {
          int wordEnd = next + 1;
          while (wordEnd < end && Character.isLetterOrDigit(text.charAt(wordEnd))) {
            wordEnd++;
          }
          addWord(text, next + 1, wordEnd, false);
        }
      }
      i = next;
    }
    addWord(text, start, end, withHumps);
  }

  /** Scripts without spaces between words are indexed by character. */
  private static boolean standsAlone(int c) {
    boolean thaiOrKana = (c >= 0x0e00 && c <= 0x0e7f) || (c >= 0x3040 && c <= 0x30ff);
    return thaiOrKana || (c >= 0x3000 && Character.isIdeographic(c));
  }

  /** With humps, SocketTimeoutException is also found by "timeout" and by "exception". */
  private void addWord(String text, int start, int end, boolean withHumps) {
    if (start >= end) {
      return;
    }
    put(text.substring(start, Math.min(end, start + MAX_WORD_CHARS)).toLowerCase(Locale.ROOT));
    if (withHumps && end - start <= MAX_IDENTIFIER_CHARS) {
      for (int i = start + 1; i < end - 1; i++) {
        if (Character.isUpperCase(text.charAt(i))
            && (Character.isLowerCase(text.charAt(i - 1))
                || Character.isLowerCase(text.charAt(i + 1)))) {
          addWord(text, i, end, false);
        }
      }
    }
  }

  private static String hash(char kind, String text) {
    return term(mix(seed(kind), text));
  }

  private static long seed(char kind) {
    return mix(0xcbf29ce484222325L, String.valueOf(kind));
  }

  /** 64-bit FNV-1a over UTF-16 units. */
  private static long mix(long start, String text) {
    long hash = start;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }

  /** No word holds an underscore, so none can be taken for a hash. */
  private static String term(long hash) {
    return '_' + Long.toUnsignedString(hash, 32);
  }
}
