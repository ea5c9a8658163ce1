package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** Doclint cannot ask for a comment without also asking for every tag. */
class JavadocTest {
  @Test
  void everyPublicPackageTypeAndMethodHasAComment() throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    List<Path> sources =
        Checkout.LIBRARIES.stream()
            .flatMap(library -> Checkout.sourcesOf(library).stream())
            .filter(
                file -> !Checkout.ROOT.relativize(file).toString().matches(".*\\Winternal\\W.*"))
            .toList();
    try (StandardJavaFileManager files =
        javac.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      List<String> options = List.of("-proc:none", "-cp", System.getProperty("java.class.path"));
      JavacTask task =
          (JavacTask)
              javac.getTask(
                  null, files, null, options, null, files.getJavaFileObjectsFromPaths(sources));
      Elements elements = task.getElements();
      List<Element> visible = new ArrayList<>();
      Checkout.publicPackages().forEach(name -> collect(elements.getPackageElement(name), visible));

      assertThat(visible).map(JavadocTest::nameOf).contains("dev.spanwise.Spanwise start()");
      assertThat(visible)
          .filteredOn(element -> needsComment(element) && elements.getDocComment(element) == null)
          .map(JavadocTest::nameOf)
          .isEmpty();
    }
  }

  private static void collect(Element element, List<Element> visible) {
    visible.add(element);
    for (Element member : element.getEnclosedElements()) {
      if (member.getModifiers().contains(Modifier.PUBLIC)
          || member.getModifiers().contains(Modifier.PROTECTED)) {
        collect(member, visible);
      }
    }
  }

  /** An override inherits its comment, and the compiler writes members of records and enums. */
  private static boolean needsComment(Element element) {
    Element owner = element.getEnclosingElement();
    String name = element.getSimpleName().toString();
    if (element.getKind().isField() || element.getAnnotation(Override.class) != null) {
      return false;
    }
    if (owner != null && owner.getKind() == ElementKind.RECORD) {
      return !name.matches("<init>|equals|hashCode|toString")
          && ElementFilter.recordComponentsIn(owner.getEnclosedElements()).stream()
              .noneMatch(component -> component.getSimpleName().contentEquals(name));
    }
    return owner == null || owner.getKind() != ElementKind.ENUM || !name.matches("values|valueOf");
  }

  private static String nameOf(Element element) {
    return element.getEnclosingElement() + " " + element;
  }
}
