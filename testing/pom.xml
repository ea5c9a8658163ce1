<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spanwise</groupId>
    <artifactId>spanwise-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spanwise-testing</artifactId>
  <name>Spanwise test rigs</name>
  <description>Tests that belong to no one library, and what the tests share.</description>
  <packaging>pom</packaging>

  <modules>
    <module>support</module>
    <module>scripted-model</module>
    <module>spring-boot-3</module>
    <module>stress</module>
    <module>conformance</module>
  </modules>

  <properties>
    <unreleased>true</unreleased>
  </properties>
</project>
