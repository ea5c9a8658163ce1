package dev.spanwise.conformance;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The source tree that these tests are part of. */
final class Checkout {
  static final Path ROOT = Path.of("").toAbsolutePath().getParent().getParent();
  static final String VIEWER = "spanwise-viewer";

  /** Every jar module, the examples, benchmarks and test rigs too. */
  static final List<Pom> MODULES = beneath(ROOT, pom -> true);

  /** The jar modules that are installed: the libraries and the viewer. */
  static final List<Pom> RELEASED =
      beneath(ROOT, pom -> !pom.value("properties/unreleased").equals("true"));

  static final List<Pom> LIBRARIES =
      RELEASED.stream().filter(module -> !module.artifactId().equals(VIEWER)).toList();

  private Checkout() {}

  private static List<Pom> beneath(Path folder, Predicate<Pom> wanted) {
    Pom pom = Pom.read(folder.resolve("pom.xml"));
    if (!wanted.test(pom)) {
      return List.of();
    }
    if (!pom.value("packaging").equals("pom")) {
      return List.of(pom);
    }
    List<Pom> found = new ArrayList<>();
    pom.values("modules/module")
        .forEach(name -> found.addAll(beneath(folder.resolve(name), wanted)));
    return found;
  }

  static List<Path> sourcesOf(Pom module) {
    Path sources = module.folder().resolve("src/main/java");
    return Files.isDirectory(sources) ? files(sources, ".java") : List.of();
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

  /** Returns every type of the libraries that a user can name. */
  static List<Class<?>> apiTypes() {
    List<Class<?>> types = new ArrayList<>();
    for (Pom library : LIBRARIES) {
      Path classes = library.folder().resolve("target/classes");
      for (Path file : files(classes, ".class")) {
        String name = classes.relativize(file).toString().replaceAll("[/\\\\]", ".");
        if (!isInternal(name)) {
          types.add(load(name.substring(0, name.length() - ".class".length())));
        }
      }
    }
    return types.stream().filter(Checkout::isVisible).toList();
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, Checkout.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean isVisible(Class<?> type) {
    return type == null || (isVisible(type.getModifiers()) && isVisible(type.getEnclosingClass()));
  }

  static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  /** Returns the entries of this JVM's class path whose file names match a pattern. */
  static List<String> classPath(String pattern) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> Path.of(entry).getFileName().toString().matches(pattern))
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
