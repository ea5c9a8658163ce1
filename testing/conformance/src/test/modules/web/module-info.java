open module web {
  requires java.instrument;
  requires org.apache.commons.logging;
  requires org.apache.tomcat.embed.core;
  requires org.jspecify;
  requires spring.boot;
}
