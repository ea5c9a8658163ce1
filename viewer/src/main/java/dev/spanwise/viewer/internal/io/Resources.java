package dev.spanwise.viewer.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Files inside the jar. */
public final class Resources {
  private static final String FOLDER = "/dev/spanwise/viewer/";

  private Resources() {}

  public static byte @Nullable [] find(String name) {
    try (InputStream in = Resources.class.getResourceAsStream(absolute(name))) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String absolute(String name) {
    return name.startsWith("/") ? name : FOLDER + name;
  }

  public static byte[] require(String name) {
    return Objects.requireNonNull(find(name), name);
  }
}
