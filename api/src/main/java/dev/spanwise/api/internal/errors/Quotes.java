package dev.spanwise.api.internal.errors;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises text that quotes a message which was withheld earlier in its trace. Of a message only
 * the hashes of some runs of characters are kept, and only while the trace's id can be reached.
 */
final class Quotes {
  private static final int RUN = 16;
  private static final int MAX_RUNS_OF_A_MESSAGE = 256;

  /** A trace that has withheld this many different messages takes every text for a quote. */
  private static final int MAX_MESSAGES_OF_A_TRACE = 64;

  private final WeakNotes<Message> byTrace = new WeakNotes<>();

  void add(String traceId, String text, String notice) {
    if (text.isBlank()) {
      return;
    }
    Message message = new Message(text, notice);
    synchronized (byTrace) {
      // Two visits of one trace have equal ids, and each must keep its own messages alive.
      @SuppressWarnings("ReferenceEquality")
      List<Message> known = byTrace.find(traceId.hashCode(), owner -> owner == traceId);
      if (known.size() < MAX_MESSAGES_OF_A_TRACE && known.stream().noneMatch(message::isSameAs)) {
        byTrace.add(traceId, traceId.hashCode(), message);
      }
    }
  }

  /** Returns the notice of the latest message that the text quotes, or null if there is none. */
  @Nullable String noticeFor(String traceId, String text) {
    List<Message> known = byTrace.find(traceId.hashCode(), traceId::equals);
    if (known.isEmpty() || known.stream().anyMatch(message -> message.notice.equals(text))) {
      return null;
    } else if (known.size() >= MAX_MESSAGES_OF_A_TRACE) {
      return Withheld.NOTICE;
    }
    int[] runs = runsOf(text, 1);
    for (int i = known.size() - 1; i >= 0; i--) {
      if (known.get(i).isQuotedIn(text, runs)) {
        return known.get(i).notice;
      }
    }
    return null;
  }

  /** Returns the sorted hashes of the runs that start so many characters apart. */
  private static int[] runsOf(String text, int step) {
    int count = text.length() < RUN ? 0 : (text.length() - RUN) / step + 1;
    return IntStream.range(0, count).map(i -> hashOfRun(text, i * step)).sorted().toArray();
  }

  private static int hashOfRun(String text, int start) {
    int hash = 0;
    for (int i = start; i < start + RUN; i++) {
      hash = hash * 0x01000193 + text.charAt(i);
    }
    return hash;
  }

  private static final class Message {
    final String notice;
    private final int[] runs;
    private final String shorterThanARun;

    Message(String text, String notice) {
      this.notice = notice;
      this.runs = runsOf(text, text.length() / MAX_RUNS_OF_A_MESSAGE + 1);
      this.shorterThanARun = runs.length == 0 ? text : "";
    }

    boolean isSameAs(Message other) {
      return Arrays.equals(runs, other.runs) && shorterThanARun.equals(other.shorterThanARun);
    }

    boolean isQuotedIn(String text, int[] runsOfText) {
      return runs.length == 0
          ? text.contains(shorterThanARun)
          : Arrays.stream(runs).anyMatch(run -> Arrays.binarySearch(runsOfText, run) >= 0);
    }
  }
}
