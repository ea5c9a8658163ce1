package dev.spanwise.conformance;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Code;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** A Markdown file of the manual. */
record Page(Path file, Node document) {
  private static final Parser PARSER =
      Parser.builder()
          .extensions(List.of(TablesExtension.create()))
          .includeSourceSpans(IncludeSourceSpans.BLOCKS)
          .build();

  static List<Page> all() {
    return Stream.concat(
            Stream.of(Checkout.ROOT.resolve("README.md")),
            Checkout.files(Checkout.ROOT.resolve("docs"), ".md").stream())
        .map(Page::read)
        .toList();
  }

  static Page read(Path file) {
    return of(file, Checkout.read(file));
  }

  static Page of(Path file, String markdown) {
    return new Page(file, PARSER.parse(markdown));
  }

  <T extends Node> List<T> find(Class<T> type) {
    return beneath(document).stream().filter(type::isInstance).map(type::cast).toList();
  }

  static String textOf(Node parent) {
    StringBuilder all = new StringBuilder();
    for (Node node : beneath(parent)) {
      if (node instanceof Text text) {
        all.append(text.getLiteral());
      } else if (node instanceof Code code) {
        all.append(code.getLiteral());
      }
    }
    return all.toString();
  }

  private static List<Node> beneath(Node parent) {
    List<Node> nodes = new ArrayList<>();
    for (Node child = parent.getFirstChild(); child != null; child = child.getNext()) {
      nodes.add(child);
      nodes.addAll(beneath(child));
    }
    return nodes;
  }

  @Override
  public String toString() {
    return Checkout.ROOT.relativize(file).toString();
  }
}
