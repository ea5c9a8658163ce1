<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spanwise</groupId>
    <artifactId>spanwise-testing</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spanwise-scripted-model</artifactId>
  <name>Spanwise scripted model</name>
  <description>A loopback server that speaks the OpenAI protocol from a script, for the tests and the demo. It is not released.</description>

  <dependencies>
    <dependency>
      <groupId>dev.spanwise</groupId>
      <artifactId>spanwise-ai</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
