<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: importing this file must pin Spanwise's artifacts and nothing else. -->
  <groupId>dev.spanwise</groupId>
  <artifactId>spanwise-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>Spanwise BOM</name>
  <description>Aligns the versions of the Spanwise artifacts.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-ai</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-langchain4j</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-lifecycle</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-picocli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.spanwise</groupId>
        <artifactId>spanwise-sentry</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-deploy-plugin</artifactId>
        <version>3.1.4</version>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.2.0</version>
      </plugin>
    </plugins>
  </build>
</project>
