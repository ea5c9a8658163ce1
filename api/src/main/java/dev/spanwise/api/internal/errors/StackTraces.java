package dev.spanwise.api.internal.errors;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Prints a stack trace of bounded size. Where the exception cannot print itself, prints too much or
 * has messages to withhold, its chain is walked and written in the JDK's form.
 */
public final class StackTraces {
  private static final int MAX_LENGTH = 1 << 20;
  private static final int MAX_FRAMES = 1024;
  private static final int MAX_SUPPRESSED = 32;
  private static final int MAX_MESSAGE_LENGTH = 16 << 10;

  private final StringBuilder text = new StringBuilder();
  private final Set<Throwable> printed = Throwables.identitySet();
  private final @Nullable String notice;
  private int suppressedSoFar;

  private StackTraces(@Nullable String notice) {
    this.notice = notice;
  }

  /** Returns the stack trace, with the notice, if there is one, in place of every message. */
  public static String of(Throwable thrown, @Nullable String notice) {
    if (notice == null) {
      try {
        BoundedWriter own = new BoundedWriter();
        thrown.printStackTrace(new PrintWriter(own));
        return own.text.toString();
      } catch (TooLong tooLong) {
        return walked(thrown, null);
      } catch (Throwable fault) {
        Throwables.unreadable(thrown, fault);
      }
    }
    return walked(thrown, notice);
  }

  private static String walked(Throwable thrown, @Nullable String notice) {
    StackTraces trace = new StackTraces(notice);
    trace.addChain(thrown, "", "", List.of());
    return trace.text.toString();
  }

  private void addChain(
      Throwable outermost, String indent, String caption, List<StackTraceElement> enclosing) {
    List<Throwable> chain = Throwables.chainOf(outermost);
    for (int i = 0; i < chain.size() && printed.add(chain.get(i)); i++) {
      Throwable link = chain.get(i);
      if (i == Throwables.MAX_CHAIN - 1 && Throwables.causeOf(chain.get(i - 1)) != link) {
        addLine(indent + "\t... causes left out");
      }
      addLine(indent + (i == 0 ? caption : "Caused by: ") + headingOf(link));
      List<StackTraceElement> frames = Throwables.framesOf(link);
      addFrames(frames, frames.size() - Throwables.sharedFrames(frames, enclosing), indent);
      for (Throwable suppressed : link.getSuppressed()) {
        if (suppressedSoFar++ < MAX_SUPPRESSED && text.length() < MAX_LENGTH) {
          addChain(suppressed, indent + "\t", "Suppressed: ", frames);
        }
      }
      enclosing = frames;
    }
  }

  /** A message is whole or absent: a cut could part a secret from what marks it. */
  private String headingOf(Throwable thrown) {
    String message = Throwables.messageOf(thrown, notice);
    if (message != null && (message.length() > MAX_MESSAGE_LENGTH || text.length() > MAX_LENGTH)) {
      message = "[" + message.length() + " characters left out]";
    }
    return thrown.getClass().getName() + (message == null ? "" : ": " + message);
  }

  private void addFrames(List<StackTraceElement> frames, int own, String indent) {
    int shown = 0;
    while (shown < Math.min(own, MAX_FRAMES) && text.length() < MAX_LENGTH) {
      addLine(indent + "\tat " + frames.get(shown++));
    }
    if (shown < own) {
      addLine(indent + "\t... frames left out");
    } else if (own < frames.size()) {
      addLine(indent + "\t... " + (frames.size() - own) + " more");
    }
  }

  private void addLine(String line) {
    text.append(line).append(System.lineSeparator());
  }

  private static final class BoundedWriter extends Writer {
    final StringBuilder text = new StringBuilder();

    @Override
    public void write(String part, int offset, int length) {
      makeSureOfRoom(length);
      text.append(
          offset == 0 && length == part.length() ? part : part.substring(offset, offset + length));
    }

    @Override
    public void write(char[] part, int offset, int length) {
      makeSureOfRoom(length);
      text.append(part, offset, length);
    }

    private void makeSureOfRoom(int length) {
      if (length > MAX_LENGTH - text.length()) {
        throw new TooLong();
      }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }

  /** Unchecked, since a {@code PrintWriter} swallows an {@code IOException} and goes on. */
  private static final class TooLong extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooLong() {
      super(null, null, false, false);
    }
  }
}
