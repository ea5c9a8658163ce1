package dev.spanwise.internal.export;

/**
 * A demand that the spans which have ended so far be sent now. It travels through the pipeline
 * behind those spans and ahead of all later ones, so no later span can hold it up.
 */
final class Round {
  enum Kind {
    /** The schedule delay has passed. */
    SCHEDULED,

    /** The application flushes. */
    FLUSH,

    /** The engine closes or the JVM exits, so tail sampling may hold nothing back. */
    LAST
  }

  final Kind kind;

  /** Rounds pass each stage in the order of their numbers. */
  final long number;

  /** Whether a thread still waits for it. */
  volatile boolean awaited;

  /** Set if one of its spans was lost on the way to a destination's queue. */
  volatile boolean incomplete;

  Round(Kind kind, long number) {
    this.kind = kind;
    this.number = number;
    this.awaited = kind != Kind.SCHEDULED;
  }
}
