package dev.spanwise.sentry.internal.exceptions;

import static java.util.Objects.requireNonNullElse;

import dev.spanwise.api.internal.errors.Throwables;
import dev.spanwise.internal.redact.Redactor;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an exception and its causes, outermost first, with every message redacted. */
public final class Causes {
  private static final int MAX_PARSED_CAUSES = 1000;

  /** Twice what the JVM keeps by default. */
  private static final int MAX_PARSED_FRAMES = 2048;

  private static final Pattern FRAME =
      Pattern.compile(
          "\\tat (?:[^(]*?/(?!0x))*+([^(]+)\\.([^.(]+)\\(([^:)]*)(?::(\\d{1,9}))?\\).*");
  private static final Pattern SHARED_FRAMES = Pattern.compile("\\t\\.\\.\\. (\\d{1,9}) more");
  private static final String CAUSED_BY = "Caused by: ";

  /**
   * One exception of a chain.
   *
   * @param frames from callee to caller, as Java lists them
   */
  public record Cause(String className, @Nullable String message, List<StackTraceElement> frames) {}

  private Causes() {}

  public static List<Cause> of(Thrown thrown, Redactor redactor) {
    String type = redacted(Thrown.TYPE, thrown.text(Thrown.TYPE), redactor);
    String message = redacted(Thrown.MESSAGE, thrown.text(Thrown.MESSAGE), redactor);
    // Frames and causes are the stack trace in another form, so they are hidden with it.
    String printed =
        redactor.isSecretName(Thrown.STACK_TRACE) ? null : thrown.text(Thrown.STACK_TRACE);
    CopiedChain copy = thrown.copy();
    List<Cause> causes;
    if (copy != null && copy.withStack() && printed != null && !printed.isEmpty()) {
      causes = new ArrayList<>(copy.causes());
      // The copy tells a nested class from a package, as the event's canonical name does not.
      String className = copy.outermost().className;
      type =
          type != null && type.replace('$', '.').equals(className.replace('$', '.')) ? null : type;
    } else {
      causes = parse(requireNonNullElse(redacted(Thrown.STACK_TRACE, printed, redactor), ""));
    }
    causes.replaceAll(
        cause ->
            new Cause(
                cause.className, redacted(Thrown.MESSAGE, cause.message, redactor), cause.frames));
    // The event has the last word, since whoever recorded it may have replaced what it says.
    Cause outermost = causes.get(0);
    causes.set(
        0, new Cause(requireNonNullElse(type, outermost.className), message, outermost.frames));
    return shortened(causes);
  }

  private static @Nullable String redacted(String key, @Nullable String text, Redactor redactor) {
    return text == null ? null : redactor.attribute(key, text).toString();
  }

  private static List<Cause> shortened(List<Cause> chain) {
    if (chain.size() > Throwables.MAX_CHAIN) {
      chain.subList(Throwables.MAX_CHAIN - 1, chain.size() - 1).clear();
    }
    return chain;
  }

  /** Reads what {@code printStackTrace} wrote. Suppressed exceptions are indented, and skipped. */
  public static List<Cause> parse(String printed) {
    List<Cause> causes = new ArrayList<>();
    StringBuilder heading = new StringBuilder();
    List<StackTraceElement> frames = new ArrayList<>();
    for (String line : printed.split("\r?\n", -1)) {
      Matcher shared = SHARED_FRAMES.matcher(line);
      if (line.startsWith(CAUSED_BY) && causes.size() < MAX_PARSED_CAUSES) {
        causes.add(cause(heading, frames));
        heading = new StringBuilder(line.substring(CAUSED_BY.length()));
        frames = new ArrayList<>();
      } else if (shared.matches() && !causes.isEmpty()) {
        List<StackTraceElement> outer = causes.get(causes.size() - 1).frames;
        int count = Math.min(Integer.parseInt(shared.group(1)), outer.size());
        if (frames.size() + count <= MAX_PARSED_FRAMES) {
          frames.addAll(outer.subList(outer.size() - count, outer.size()));
        }
      } else if (line.startsWith("\t")) {
        addFrame(line, frames);
      } else if (frames.isEmpty() && !line.isEmpty()) {
        heading.append(heading.isEmpty() ? "" : "\n").append(line);
      }
    }
    causes.add(cause(heading, frames));
    return causes;
  }

  private static void addFrame(String line, List<StackTraceElement> frames) {
    Matcher frame = FRAME.matcher(line);
    if (line.length() <= 1024 && frame.matches()) {
      String file = frame.group(3);
      int number = frame.group(4) == null ? -1 : Integer.parseInt(frame.group(4));
      boolean isNative = file.equals("Native Method");
      frames.add(
          new StackTraceElement(
              frame.group(1),
              frame.group(2),
              isNative || file.equals("Unknown Source") ? null : file,
              isNative ? -2 : number));
    }
  }

  private static Cause cause(StringBuilder heading, List<StackTraceElement> frames) {
    int colon = heading.indexOf(": ");
    String className = colon < 0 ? heading.toString() : heading.substring(0, colon);
    return new Cause(
        className.isEmpty() ? "Exception" : className,
        colon < 0 ? null : heading.substring(colon + 2),
        frames);
  }
}
