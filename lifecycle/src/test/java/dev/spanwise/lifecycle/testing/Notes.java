package dev.spanwise.lifecycle.testing;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** What a scenario of {@link OffAndOn} observed, in order. Any thread may add to it. */
public final class Notes {
  /** A call without a result. */
  @FunctionalInterface
  public interface Action {
    void run() throws Exception;
  }

  private final List<String> lines = new CopyOnWriteArrayList<>();

  Notes() {}

  /** Notes a value as it stands now. An exception is its class, message and causes. */
  public void add(String what, Object value) {
    lines.add(what + ": " + textOf(value, Collections.newSetFromMap(new IdentityHashMap<>())));
  }

  /** Notes what a call returns or throws. */
  public void result(String what, Callable<?> call) {
    try {
      add(what, call.call());
    } catch (Throwable thrown) {
      add(what + " threw", thrown);
    }
  }

  /** Notes whether a call returns, or what it throws. */
  public void outcome(String what, Action action) {
    result(
        what,
        () -> {
          action.run();
          return "returned";
        });
  }

  List<String> lines() {
    return List.copyOf(lines);
  }

  private static String textOf(Object value, Set<Throwable> seen) {
    if (value instanceof Object[] array) {
      return Arrays.stream(array)
          .map(element -> textOf(element, seen))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    if (!(value instanceof Throwable thrown) || !seen.add(thrown)) {
      return String.valueOf(value);
    }
    Throwable[] suppressed = thrown.getSuppressed();
    return thrown
        + (suppressed.length == 0 ? "" : " suppressing " + textOf(suppressed, seen))
        + (thrown.getCause() == null ? "" : " caused by " + textOf(thrown.getCause(), seen));
  }
}
