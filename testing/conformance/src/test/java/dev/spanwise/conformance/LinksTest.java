package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.commonmark.ext.heading.anchor.IdGenerator;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.junit.jupiter.api.Test;

class LinksTest {
  @Test
  void everyRelativeLinkResolves() {
    assertThat(Page.all())
        .allSatisfy(page -> assertThat(brokenLinks(page)).as("Broken links").isEmpty());
  }

  @Test
  void aMissingFileImageOrAnchorIsFound() {
    Page page =
        Page.of(
            Checkout.ROOT.resolve("docs/trial.md"),
            """
            ## The `Spans` facade, again
            [a](#the-spans-facade-again) [b](settings.md#settings) [c](../api) [d](https://example.com/x)
            [e](#nowhere) [f](settings.md#nowhere) [g](nowhere.md) ![h](nowhere.png) [i](../..)
            """);
    assertThat(brokenLinks(page))
        .containsExactly("#nowhere", "settings.md#nowhere", "nowhere.md", "../..", "nowhere.png");
  }

  private static List<String> brokenLinks(Page page) {
    return Stream.concat(
            page.find(Link.class).stream().map(Link::getDestination),
            page.find(Image.class).stream().map(Image::getDestination))
        .filter(link -> !resolves(page, URI.create(link)))
        .toList();
  }

  private static boolean resolves(Page page, URI link) {
    if (link.isAbsolute()) {
      return true;
    }
    if (link.getPath().isEmpty()) {
      return anchors(page).contains(link.getFragment());
    }
    Path target = page.file().resolveSibling(link.getPath()).normalize();
    return target.startsWith(Checkout.ROOT)
        && Files.exists(target)
        && (link.getFragment() == null || anchors(Page.read(target)).contains(link.getFragment()));
  }

  private static List<String> anchors(Page page) {
    IdGenerator ids = IdGenerator.builder().build();
    return page.find(Heading.class).stream().map(Page::textOf).map(ids::generateId).toList();
  }
}
