package dev.spanwise.conformance;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The source tree that these tests are part of. */
final class Checkout {
  static final Path ROOT = Path.of("").toAbsolutePath().getParent();
  static final String VIEWER = "spanwise-viewer";

  /** The jar modules that are installed: the libraries and the viewer. */
  static final List<Pom> RELEASED = releasedBeneath(ROOT);

  static final List<Pom> LIBRARIES =
      RELEASED.stream().filter(module -> !module.artifactId().equals(VIEWER)).toList();

  private Checkout() {}

  private static List<Pom> releasedBeneath(Path folder) {
    Pom pom = Pom.read(folder.resolve("pom.xml"));
    if (pom.value("properties/unreleased").equals("true")) {
      return List.of();
    }
    if (!pom.value("packaging").equals("pom")) {
      return List.of(pom);
    }
    List<Pom> found = new ArrayList<>();
    pom.values("modules/module")
        .forEach(name -> found.addAll(releasedBeneath(folder.resolve(name))));
    return found;
  }

  static List<Path> sourcesOf(Pom module) {
    return files(module.folder().resolve("src/main/java"), ".java");
  }

  static List<String> packagesOf(Pom module) {
    Path sources = module.folder().resolve("src/main/java");
    return sourcesOf(module).stream()
        .map(file -> sources.relativize(file.getParent()).toString().replaceAll("[/\\\\]", "."))
        .distinct()
        .toList();
  }

  static List<String> publicPackages() {
    return LIBRARIES.stream()
        .flatMap(library -> packagesOf(library).stream())
        .filter(name -> !isInternal(name))
        .toList();
  }

  static boolean isInternal(String packageName) {
    return (packageName + ".").contains(".internal.");
  }

  static List<Path> files(Path folder, String ending) {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
