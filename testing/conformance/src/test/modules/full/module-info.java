module full {
  requires dev.spanwise.langchain4j;
  requires dev.spanwise.picocli;
  requires dev.spanwise.testkit;
  requires info.picocli;
  requires org.junit.jupiter.api;
  requires org.slf4j;
  requires tools.jackson.databind;

  opens full to info.picocli;
}
