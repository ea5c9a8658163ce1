package dev.spanwise.internal.redact.scan;

import dev.spanwise.internal.redact.names.SecretNames;
import org.jspecify.annotations.Nullable;

/** What the readers of one passage share. */
public final class Scan {
  /** Searches that find nothing may together read the text this many times. */
  private static final long FRUITLESS_READS = 16;

  public final Rules rules;
  public final SecretNames names;
  public final Passage passage;
  public final String text;
  public final Masks masks;
  private @Nullable Surroundings surroundings;
  private long spareReads;

  public Scan(Rules rules, Passage passage) {
    this.rules = rules;
    this.names = rules.names();
    this.passage = passage;
    this.text = passage.text();
    this.masks = new Masks(passage);
    this.spareReads = FRUITLESS_READS * text.length();
  }

  /** Returns what is open at this place. It never moves back. */
  public Surroundings around(int at) {
    if (surroundings == null) {
      surroundings = new Surroundings(text, passage.kind());
    }
    surroundings.advanceTo(at);
    return surroundings;
  }

  /** Masks a secret, whose own punctuation opens and closes nothing, and returns its end. */
  public int mask(int start, int end, String mask) {
    masks.mask(start, end, mask);
    around(start).skipTo(end);
    return end;
  }

  /** Redacts a part as a text of its own. */
  public void redactAlone(int start, int end, TextKind kind) {
    String part = text.substring(start, end);
    String safe = rules.redact(passage.inner(part, kind, end, masks.takeMatches(start, end)));
    if (!safe.equals(part)) {
      masks.replace(start, end, safe);
    }
  }

  /**
   * Answers for a search that found no closing quote or bracket: -1, or the end of the text once
   * there have been so many that the time would not stay linear.
   */
  public int notFound(int from, int to) {
    spareReads -= to - from;
    return spareReads < 0 ? text.length() : -1;
  }
}
