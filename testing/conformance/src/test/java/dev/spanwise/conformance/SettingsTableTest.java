package dev.spanwise.conformance;

import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.internal.support.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TableBody;
import org.commonmark.ext.gfm.tables.TableRow;
import org.junit.jupiter.api.Test;

/** Finds the settings by their names in the source, since most are read only in some set-ups. */
class SettingsTableTest {
  private static final String VARIABLE = "((?:OTEL|SPANWISE|SENTRY)_[A-Z0-9_]*[A-Z0-9])";
  private static final String PROPERTY = "((?:otel|spanwise|sentry)\\.[a-z0-9._-]*[a-z0-9])";
  private static final String READER =
      "(?:[sS]ettings(?:\\.\\w+\\(\\w*\\))?\\.(?!put)\\w+|\\.flag|\\.getProperty)\\(\\s*";
  private static final String KNOWN_SETTINGS = "KnownSettings.java";
  private static final Path CORE = Checkout.ROOT.resolve("core");

  private final Page page = Page.read(Checkout.ROOT.resolve("docs/settings.md"));

  @Test
  void thereIsOneTableWithOneRowForEachName() {
    assertThat(page.find(TableBlock.class)).hasSize(1);
    assertThat(documented()).doesNotHaveDuplicates();
  }

  @Test
  void everySettingThatIsReadIsInTheTable() {
    assertThat(readBy(allSources())).isNotEmpty().filteredOn(not(documented()::contains)).isEmpty();
  }

  @Test
  void everySettingInTheTableIsRead() {
    assertThat(documented()).isNotEmpty().filteredOn(not(readBy(allSources())::contains)).isEmpty();
  }

  @Test
  void editorsCompleteEverySettingButTheViewers() {
    String metadata =
        Checkout.read(
            Checkout.ROOT.resolve(
                "integrations/spring-boot-starter/src/main/resources/META-INF"
                    + "/spring-configuration-metadata.json"));
    Set<String> completed =
        groups("\"name\": \"" + PROPERTY + "\", \"type\"", metadata)
            .map(Settings::canonical)
            .collect(toCollection(TreeSet::new));
    assertThat(page.find(TableRow.class))
        .filteredOn(row -> row.getParent() instanceof TableBody)
        .extracting(row -> Page.textOf(row.getFirstChild()))
        .filteredOn(name -> !name.startsWith("SPANWISE_VIEWER_"))
        .isSubsetOf(completed);
  }

  /** Core warns that any other name has no effect. */
  @Test
  void coreKnowsExactlyTheSettingsThatItReads() {
    Path sources = CORE.resolve("src/main/java");
    String known = Checkout.read(Checkout.files(sources, KNOWN_SETTINGS).get(0));
    assertThat(groups("(?s)NAMES =(.*?);", known).flatMap(list -> groups(VARIABLE, list)))
        .containsExactlyInAnyOrderElementsOf(readBy(Checkout.files(sources, ".java")));
  }

  @Test
  void readsAreToldFromAttributesCommentsAndWrites() {
    String source =
        """
        /** Reads "OTEL_COMMENT". */
        settings.flag("SPANWISE_ONE", false);
        settings.list(
            "spanwise.two");
        String name = "spanwise.three-b";
        Settings.installed().text(name);
        defaultValue = "${env:SPANWISE_FOUR:-}";
        String key = "spanwise.attribute";
        span.setAttribute(key, "sentry.op");
        builder.setting("OTEL_WRITTEN", "none");
        """;
    assertThat(readIn(source))
        .containsExactlyInAnyOrder(
            "SPANWISE_ONE", "SPANWISE_TWO", "SPANWISE_THREE_B", "SPANWISE_FOUR");
  }

  private List<String> documented() {
    List<String> names = new ArrayList<>();
    for (TableRow row : page.find(TableRow.class)) {
      if (row.getParent() instanceof TableBody) {
        names.add(Page.textOf(row.getFirstChild()));
        groups(VARIABLE + " works too", Page.textOf(row.getLastChild())).forEach(names::add);
      }
    }
    return names;
  }

  private static List<Path> allSources() {
    return Checkout.RELEASED.stream()
        .flatMap(module -> Checkout.sourcesOf(module).stream())
        .toList();
  }

  private static Set<String> readBy(List<Path> files) {
    return files.stream()
        .filter(file -> !file.endsWith(KNOWN_SETTINGS))
        .flatMap(file -> readIn(Checkout.read(file)).stream())
        .collect(toCollection(TreeSet::new));
  }

  private static Set<String> readIn(String source) {
    String code = source.replaceAll("(?m)^\\s*(/\\*|\\*|//).*", "");
    List<String> names = new ArrayList<>();
    groups("(?<!\\.setting\\()\"" + VARIABLE + "\"", code).forEach(names::add);
    groups("\\$\\{env:" + VARIABLE, code).forEach(names::add);
    // Attributes are spelled as properties are, so these count only where they are looked up.
    groups(READER + "\"" + PROPERTY + "\"", code).forEach(names::add);
    groups(READER + "(\\w+)", code)
        .flatMap(holder -> groups("\\b" + holder + " =\\s*\"" + PROPERTY + "\"", code))
        .forEach(names::add);
    if (code.contains("PREFIX = \"OTEL_EXPORTER_OTLP_\"")) {
      groups("\\bname\\(\"([A-Z_]+)\"", code)
          .forEach(end -> names.add("OTEL_EXPORTER_OTLP_" + end));
    }
    return names.stream()
        .map(name -> Settings.canonical(name).replace("_OTLP_TRACES_", "_OTLP_"))
        .collect(toCollection(TreeSet::new));
  }

  private static Stream<String> groups(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }
}
