<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spanwise</groupId>
    <artifactId>spanwise-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spanwise-integrations</artifactId>
  <name>Spanwise integrations</name>
  <description>Adapters that trace frameworks with no code in the application.</description>
  <packaging>pom</packaging>

  <modules>
    <module>langchain4j</module>
    <module>picocli</module>
    <module>spring-boot-starter</module>
  </modules>
</project>
