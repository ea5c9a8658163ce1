package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TableRow;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.junit.jupiter.api.Test;

class ArchitecturePageTest {
  private final Page page = Page.read(Checkout.ROOT.resolve("docs/architecture.md"));

  @Test
  void eachTableOfPackagesShowsThatModulesFloors() {
    assertThat(page.find(TableBlock.class))
        .map(this::firstColumn)
        .filteredOn(column -> Checkout.isInternal(column.get(0)))
        .isNotEmpty()
        .map(column -> new Floors(column.get(0), column.subList(1, column.size())))
        .isSubsetOf(Floors.ALL);
  }

  @Test
  void theWalksNameFilesThatExist() {
    List<String> named = new ArrayList<>();
    boolean inWalk = false;
    for (Node node : page.find(Node.class)) {
      if (node instanceof Heading heading) {
        inWalk = Page.textOf(heading).startsWith("From ");
      } else if (inWalk && node instanceof Code code) {
        named.add(code.getLiteral());
      }
    }
    List<Path> files =
        Checkout.RELEASED.stream()
            .flatMap(module -> Checkout.files(module.folder().resolve("src/main"), "").stream())
            .toList();
    assertThat(named)
        .filteredOn(name -> name.matches("[A-Z]\\w+|.*\\.js"))
        .contains("HttpConnection", "trace/waterfall.js")
        .map(name -> name.endsWith(".js") ? name : name + ".java")
        .allMatch(name -> files.stream().anyMatch(file -> file.endsWith(name)));
  }

  private List<String> firstColumn(TableBlock table) {
    return new Page(page.file(), table)
        .find(TableRow.class).stream().map(row -> Page.textOf(row.getFirstChild())).toList();
  }
}
