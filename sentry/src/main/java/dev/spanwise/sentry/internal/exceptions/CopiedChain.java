package dev.spanwise.sentry.internal.exceptions;

import dev.spanwise.api.internal.errors.Throwables;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.data.ExceptionCopy;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.sentry.internal.exceptions.Causes.Cause;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * As much of an exception and its causes as an error event can show, outermost first.
 *
 * @param identities for each link, a number that tells it from other exceptions
 * @param withStack false if the links lack their frames, because the recorder replaced them
 */
public record CopiedChain(List<Cause> causes, List<Long> identities, boolean withStack, long bytes)
    implements ExceptionCopy {
  public static final int FRAMES_FROM_EACH_END = 500;
  public static final int MAX_MESSAGE_LENGTH = 8192;

  /** More would not fit in an event. */
  private static final int MAX_FRAMES_IN_ALL = 8000;

  private static final int LINK_BYTES = 256;
  private static final int FRAME_BYTES = 64;
  private static final int SLOT_BYTES = 8;

  public static ExceptionCopy.Maker maker(Redactor redactor) {
    return (exception, notice, withStack) -> of(exception, notice, withStack, redactor);
  }

  private static CopiedChain of(
      Throwable exception, @Nullable String notice, boolean withStack, Redactor redactor) {
    List<Throwable> chain = Throwables.chainOf(exception);
    int fromEachEnd = Math.min(FRAMES_FROM_EACH_END, MAX_FRAMES_IN_ALL / 2 / chain.size());
    List<Cause> causes = new ArrayList<>();
    List<StackTraceElement> outer = List.of();
    long bytes = 0;
    for (Throwable link : chain) {
      List<StackTraceElement> all =
          withStack ? ends(Throwables.framesOf(link), fromEachEnd) : List.of();
      // A cause has most callers in common with its wrapper, and those are held once.
      int shared = Throwables.sharedFrames(all, outer);
      List<StackTraceElement> frames = new ArrayList<>(all.subList(0, all.size() - shared));
      bytes += frames.stream().mapToLong(CopiedChain::bytesOf).sum();
      frames.addAll(outer.subList(outer.size() - shared, outer.size()));
      String className = link.getClass().getName();
      String message = shortened(Throwables.messageOf(link, notice), redactor);
      bytes += LINK_BYTES + (long) SLOT_BYTES * frames.size() + bytesOf(className, message);
      outer = List.copyOf(frames);
      causes.add(new Cause(className, message, outer));
    }
    List<Long> identities = chain.stream().map(CopiedChain::identityOf).toList();
    return new CopiedChain(List.copyOf(causes), identities, withStack, bytes);
  }

  /** Redacts before it cuts, since a cut could part a secret from what marks it. */
  private static @Nullable String shortened(@Nullable String message, Redactor redactor) {
    return message == null || message.length() <= MAX_MESSAGE_LENGTH
        ? message
        : Text.cut(redactor.attribute(Thrown.MESSAGE, message).toString(), MAX_MESSAGE_LENGTH);
  }

  private static List<StackTraceElement> ends(List<StackTraceElement> frames, int fromEachEnd) {
    if (frames.size() <= 2 * fromEachEnd) {
      return frames;
    }
    List<StackTraceElement> ends = new ArrayList<>(frames.subList(0, fromEachEnd));
    ends.addAll(frames.subList(frames.size() - fromEachEnd, frames.size()));
    return ends;
  }

  /** Outlasts the exception, as a reference to it would not. */
  private static long identityOf(Throwable link) {
    return ((long) link.getClass().hashCode() << 32) + System.identityHashCode(link);
  }

  private static long bytesOf(StackTraceElement frame) {
    return FRAME_BYTES
        + bytesOf(
            frame.getClassName(),
            frame.getMethodName(),
            frame.getFileName(),
            frame.getClassLoaderName(),
            frame.getModuleName(),
            frame.getModuleVersion());
  }

  private static long bytesOf(@Nullable String... texts) {
    long bytes = 0;
    for (String text : texts) {
      bytes += text == null ? 0 : 2L * text.length();
    }
    return bytes;
  }

  Cause outermost() {
    return causes.get(0);
  }
}
