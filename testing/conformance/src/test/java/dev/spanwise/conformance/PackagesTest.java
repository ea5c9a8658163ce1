package dev.spanwise.conformance;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.Comparator.comparing;
import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PackagesTest {
  private static final Pattern NAMED_PACKAGE =
      Pattern.compile("(?<![\\w\"])(dev\\.spanwise[a-z0-9.]*)\\.[A-Z]");

  /** What a public package holds beside its public types, since it needs their hidden members. */
  private static final Map<String, List<String>> BESIDE_PUBLIC_TYPES =
      Map.of(
          "dev.spanwise.api", List.of("InSpan"),
          "dev.spanwise", List.of("Installation"),
          "dev.spanwise.ai",
              List.of(
                  "Ancestry",
                  "EarlyClasses",
                  "InTypedSpan",
                  "NoopTypedSpan",
                  "PublicInsides",
                  "RecordedSpan",
                  "Starter"),
          "dev.spanwise.lifecycle", List.of("InWorkflow", "Phases"),
          "dev.spanwise.picocli", List.of("Execution", "InvalidInput"));

  private static final List<String> ENTRANCES =
      List.of(
          "dev.spanwise.api.Spans",
          "dev.spanwise.Spanwise",
          "dev.spanwise.SpanwiseBuilder",
          "dev.spanwise.ai.TypedSpan",
          "dev.spanwise.ai.TypedSpans",
          "dev.spanwise.lifecycle.Lifecycle",
          "dev.spanwise.testkit.SpanwiseExtension",
          "dev.spanwise.langchain4j.TracedAiServices",
          "dev.spanwise.picocli.TracedCommandLine",
          "dev.spanwise.viewer.Main");

  private static final JavaClasses RELEASED =
      new ClassFileImporter()
          .importPaths(
              Checkout.RELEASED.stream()
                  .map(module -> module.folder().resolve("target/classes"))
                  .toList());

  static List<Arguments> rooms() {
    return Floors.ALL.stream().flatMap(PackagesTest::roomsOf).toList();
  }

  static List<Arguments> shopsRooms() {
    return roomsOf(Floors.SHOP).toList();
  }

  private static Stream<Arguments> roomsOf(Floors module) {
    return module.packages().stream().map(room -> arguments(room, module.closedTo(room)));
  }

  @Test
  void everyInternalPackageIsOnOneFloor() {
    assertThat(Checkout.MODULES.stream().flatMap(module -> Checkout.packagesOf(module).stream()))
        .filteredOn(Checkout::isInternal)
        .containsExactlyInAnyOrderElementsOf(
            Floors.ALL.stream().flatMap(module -> module.packages().stream()).toList());
  }

  @Test
  void noOtherModuleHasTwoPublicPackages() {
    assertThat(Checkout.MODULES)
        .filteredOn(module -> !Checkout.packagesOf(module).equals(Floors.SHOP.packages()))
        .allSatisfy(
            module ->
                assertThat(Checkout.packagesOf(module))
                    .filteredOn(not(Checkout::isInternal))
                    .hasSizeLessThan(2));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("rooms")
  void aPackageUsesOnlyLowerFloors(String room, List<String> closed) {
    noClasses()
        .that()
        .resideInAPackage(room)
        .should()
        .dependOnClassesThat(
            describe("reside in " + closed, used -> closed.contains(used.getPackageName())))
        .check(RELEASED);
  }

  /** The compiler copies constants and drops Javadoc, so those uses show only in the source. */
  @ParameterizedTest(name = "{0}")
  @MethodSource({"rooms", "shopsRooms"})
  void aPackagesSourceNamesOnlyLowerFloors(String room, List<String> closed) {
    assertThat(Checkout.MODULES.stream().flatMap(module -> Checkout.sourcesOf(module).stream()))
        .filteredOn(file -> file.getParent().endsWith(room.replace('.', '/')))
        .isNotEmpty()
        .allSatisfy(
            file ->
                assertThat(NAMED_PACKAGE.matcher(Checkout.read(file)).results())
                    .as("%s", file.getFileName())
                    .map(found -> found.group(1))
                    .filteredOn(closed::contains)
                    .isEmpty());
  }

  /** An entrance leads to every floor, so it would be a way round their order. */
  @Test
  void internalsDoNotGoBackInThroughTheirModulesEntrance() {
    assertThat(ENTRANCES)
        .map(RELEASED::get)
        .flatMap(JavaClass::getDirectDependenciesToSelf)
        .filteredOn(
            use ->
                use.getOriginClass()
                    .getName()
                    .startsWith(use.getTargetClass().getPackageName() + ".internal."))
        .map(
            use ->
                use.getOriginClass().getSimpleName() + " > " + use.getTargetClass().getSimpleName())
        // The first initialises it. The others stand on the top floor, and act for an adapter.
        .containsOnly(
            "FirstUse > Spans",
            "ModelCall > TypedSpans",
            "ModelCall > TypedSpan",
            "SeenErrors > TypedSpan");
  }

  /** Users exclude the auto-configurations by name, and see the others as an exception's type. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "spring.internal.EngineAutoConfiguration",
        "spring.internal.BootSdkAutoConfiguration",
        "spring.internal.ai.AiAutoConfiguration",
        "spring.internal.async.AsyncAutoConfiguration",
        "spring.internal.batch.BatchAutoConfiguration",
        "spring.internal.observation.ObservationAutoConfiguration",
        "spring.internal.web.WebAutoConfiguration",
        "spring.internal.web.InvalidInput",
        "picocli.InvalidInput"
      })
  void aHiddenClassThatUsersMeetKeepsItsName(String name) {
    assertThat(RELEASED.contain("dev.spanwise." + name)).isTrue();
  }

  @Test
  void publicPackagesHoldNoOtherMachinery() {
    assertThat(
            RELEASED.stream()
                .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
                .filter(type -> !type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> !Checkout.isInternal(type.getPackageName()))
                .sorted(comparing(JavaClass::getName))
                .collect(
                    groupingBy(
                        JavaClass::getPackageName, mapping(JavaClass::getSimpleName, toList()))))
        .isEqualTo(BESIDE_PUBLIC_TYPES);
  }

  @Test
  void everyPackageStatesItsJob() {
    assertThat(
            Checkout.MODULES.stream()
                .flatMap(module -> Checkout.sourcesOf(module).stream())
                .map(Path::getParent)
                .distinct())
        .isNotEmpty()
        .map(folder -> folder.resolve("package-info.java"))
        .allSatisfy(
            info -> assertThat(info).content().matches("(?s)/\\*\\*[\\s*]+[A-Z].*\\.\\s+\\*/.*"));
  }
}
