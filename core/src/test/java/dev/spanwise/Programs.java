package dev.spanwise;

import dev.spanwise.testing.ChildJvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The two kinds of JVM in which these tests run a class's {@code main}. */
final class Programs {
  private Programs() {}

  /** Starts a JVM that exits as soon as its heap is full. */
  static ChildJvm withHeap(
      String heap, Map<String, String> environment, Class<?> main, String... args)
      throws IOException {
    return ChildJvm.bare(environment, heapOptions(heap), main, args);
  }

  static List<String> heapOptions(String heap) {
    return new ArrayList<>(
        List.of("-Xmx" + heap, "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1"));
  }

  /** Starts a JVM with these options, parted by spaces, and no others. */
  static ChildJvm withOptions(String options, Class<?> main, String... args) throws IOException {
    return ChildJvm.bare(Map.of(), List.of(options.split(" ", -1)), main, args);
  }
}
