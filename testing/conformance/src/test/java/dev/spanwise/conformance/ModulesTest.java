package dev.spanwise.conformance;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.Map.entry;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.SourceVersion;
import org.junit.jupiter.api.Test;

class ModulesTest {
  private static final String OURS = "spanwise-";

  /** All that each library may bring into an application. Frameworks are the application's own. */
  private static final Map<String, List<String>> MAY_BRING =
      Map.ofEntries(
          entry("spanwise-api", List.of("opentelemetry-api")),
          entry("spanwise-core", List.of("spanwise-api", "opentelemetry-sdk-trace")),
          entry("spanwise-lifecycle", List.of("spanwise-api")),
          entry("spanwise-ai", List.of("spanwise-core")),
          entry("spanwise-sentry", List.of("spanwise-core")),
          entry("spanwise-testkit", List.of("spanwise-core")),
          entry("spanwise-langchain4j", List.of("spanwise-ai")),
          entry("spanwise-picocli", List.of("spanwise-core", "spanwise-lifecycle")),
          entry(
              "spanwise-spring-boot-starter",
              List.of("spanwise-core", "spanwise-lifecycle", "spanwise-ai")));

  private static final Map<String, Pom> MODULES =
      Checkout.RELEASED.stream().collect(toMap(Pom::artifactId, module -> module));

  @Test
  void eachLibraryDependsOnlyOnWhatItMay() {
    assertThat(Checkout.LIBRARIES)
        .map(Pom::artifactId)
        .containsExactlyInAnyOrderElementsOf(MAY_BRING.keySet());
    assertThat(Checkout.LIBRARIES)
        .allSatisfy(
            library -> {
              List<String> allowed = MAY_BRING.get(library.artifactId());
              assertThat(library.broughtDependencies()).isSubsetOf(allowed);
              assertThat(library.values("dependencies/dependency[not(scope='test')]/artifactId"))
                  .filteredOn(name -> name.startsWith(OURS))
                  .isSubsetOf(allowed);
            });
  }

  @Test
  void theParentsBringNothing() {
    for (String parent : List.of("pom.xml", "integrations/pom.xml")) {
      assertThat(Pom.read(Checkout.ROOT.resolve(parent)).broughtDependencies()).isEmpty();
    }
  }

  @Test
  void theViewerDependsOnNoOtherModule() {
    assertThat(MODULES.get(Checkout.VIEWER).values("dependencies/dependency/groupId"))
        .isNotEmpty()
        .doesNotContain("dev.spanwise");
  }

  @Test
  void coreBringsOnlyOpenTelemetrysApiAndTraceSdk() {
    assertThat(allBroughtBy("spanwise-core"))
        .containsExactlyInAnyOrder(
            "spanwise-api",
            "opentelemetry-api",
            "opentelemetry-common",
            "opentelemetry-context",
            "opentelemetry-sdk-common",
            "opentelemetry-sdk-trace");
  }

  @Test
  void coreAndWhatItBringsUseNoOkHttpKotlinProtobufOrUnsafe() {
    Set<String> artifacts = allBroughtBy("spanwise-core");
    artifacts.add("spanwise-core");
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("okhttp3..", "okio..", "kotlin..", "com.google.protobuf..", "sun.misc")
        .check(
            new ClassFileImporter()
                .importLocations(artifacts.stream().map(ModulesTest::locationOf).toList()));
  }

  @Test
  void theBomListsEveryLibraryAndNothingElse() {
    Pom bom = Pom.read(Checkout.ROOT.resolve("bom/pom.xml"));
    assertThat(bom.values("dependencyManagement/dependencies/dependency/artifactId"))
        .containsExactlyInAnyOrderElementsOf(
            Checkout.LIBRARIES.stream().map(Pom::artifactId).toList());
    assertThat(bom.value("version"))
        .isEqualTo(Pom.read(Checkout.ROOT.resolve("pom.xml")).value("version"));
  }

  @Test
  void eachModuleHasANameOfItsOwn() {
    assertThat(Checkout.RELEASED)
        .map(module -> module.value("properties/module.name"))
        .doesNotHaveDuplicates()
        .allMatch(name -> name.startsWith("dev.spanwise.") && SourceVersion.isName(name));
  }

  @Test
  void noPackageIsSplitBetweenModules() {
    assertThat(Checkout.RELEASED)
        .flatMap(Checkout::packagesOf)
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  private static Set<String> allBroughtBy(String artifactId) {
    Pom pom =
        MODULES.containsKey(artifactId)
            ? MODULES.get(artifactId)
            : Pom.read(Path.of(jarOf(artifactId).replaceFirst("jar$", "pom")));
    Set<String> all = new TreeSet<>(pom.broughtDependencies());
    pom.broughtDependencies().forEach(dependency -> all.addAll(allBroughtBy(dependency)));
    return all;
  }

  private static String jarOf(String artifactId) {
    return Checkout.classPath(artifactId + "-\\d.*jar").stream()
        .findFirst()
        .orElseThrow(() -> new AssertionError(artifactId + " is not on the class path"));
  }

  private static Location locationOf(String artifactId) {
    return MODULES.containsKey(artifactId)
        ? Location.of(MODULES.get(artifactId).folder().resolve("target/classes"))
        : Location.of(Path.of(jarOf(artifactId)).toUri());
  }
}
