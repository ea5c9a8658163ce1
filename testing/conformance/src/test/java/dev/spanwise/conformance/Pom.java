package dev.spanwise.conformance;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** A Maven project file as it is written, with nothing inherited. */
record Pom(Path folder, Node project) {
  private static final String BROUGHT =
      "dependencies/dependency[not(scope='test' or scope='provided' or optional='true')]";

  static Pom read(Path file) {
    try {
      Node project =
          DocumentBuilderFactory.newDefaultInstance()
              .newDocumentBuilder()
              .parse(file.toFile())
              .getDocumentElement();
      return new Pom(file.getParent(), project);
    } catch (IOException | SAXException | ParserConfigurationException e) {
      throw new IllegalStateException("Cannot read " + file, e);
    }
  }

  String artifactId() {
    return value("artifactId");
  }

  /** Returns the artifacts that a project gets by depending on this one. */
  List<String> broughtDependencies() {
    return values(BROUGHT + "/artifactId");
  }

  /** Returns the text at an XPath below the project, which is empty if there is none. */
  String value(String path) {
    return String.join("", values(path));
  }

  List<String> values(String path) {
    try {
      NodeList nodes =
          (NodeList)
              XPathFactory.newDefaultInstance()
                  .newXPath()
                  .evaluate(path, project, XPathConstants.NODESET);
      return IntStream.range(0, nodes.getLength())
          .mapToObj(i -> nodes.item(i).getTextContent().strip())
          .toList();
    } catch (XPathExpressionException e) {
      throw new IllegalArgumentException(path, e);
    }
  }

  @Override
  public String toString() {
    return artifactId();
  }
}
