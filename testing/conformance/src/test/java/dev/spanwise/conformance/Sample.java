package dev.spanwise.conformance;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HtmlBlock;

/**
 * A Java block of the manual, and the two files that it may stand for. Both keep its line numbers.
 *
 * @param fenceLine the line of the page that opens the block
 * @param given the parameters that a comment before the block declares
 */
record Sample(Page page, int fenceLine, String given, String code) {
  private static final Pattern GIVEN = Pattern.compile("(?s)\\s*<!--\\s*given:(.*)-->\\s*");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import [^;]+;");
  private static final String IMPLIED_IMPORTS =
      Stream.concat(
              Checkout.publicPackages().stream(),
              Stream.of("java.util", "java.time", "java.util.concurrent"))
          .map(name -> "import " + name + ".*;")
          .collect(joining());

  static List<Sample> in(Page page) {
    return page.find(FencedCodeBlock.class).stream()
        .filter(block -> block.getInfo().matches("(?i)java\\b.*"))
        .map(
            block ->
                new Sample(
                    page,
                    block.getSourceSpans().get(0).getLineIndex() + 1,
                    givenBefore(block),
                    block.getLiteral()))
        .toList();
  }

  private static String givenBefore(FencedCodeBlock block) {
    Matcher given =
        GIVEN.matcher(block.getPrevious() instanceof HtmlBlock html ? html.getLiteral() : "");
    return given.matches() ? given.group(1).replace('\n', ' ') : "";
  }

  String asTypes() {
    return IMPLIED_IMPORTS + code;
  }

  String asStatements() {
    return IMPLIED_IMPORTS
        + IMPORT.matcher(code).results().map(line -> line.group()).collect(joining())
        + "class Statements { void run("
        + given
        + ") throws Throwable {"
        + IMPORT.matcher(code).replaceAll("")
        + "}}";
  }

  @Override
  public String toString() {
    return page + ":" + fenceLine;
  }
}
