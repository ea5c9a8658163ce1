package dev.spanwise.viewer;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Files inside the jar. */
final class Resources {
  private Resources() {}

  static byte @Nullable [] find(String name) {
    try (InputStream in = Resources.class.getResourceAsStream(name)) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] require(String name) {
    return Objects.requireNonNull(find(name), name);
  }
}
