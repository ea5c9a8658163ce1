<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spanwise</groupId>
    <artifactId>spanwise-testing</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spanwise-testing-support</artifactId>
  <name>Spanwise testing support</name>
  <description>Loopback receivers, child JVMs and collected warnings, for the tests and benchmarks.</description>

  <!-- No Spanwise library, since their tests use this. All is provided, so that a benchmark gets nothing more. -->
  <dependencies>
    <dependency>
      <groupId>io.opentelemetry.proto</groupId>
      <artifactId>opentelemetry-proto</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
