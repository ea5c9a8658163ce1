<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spanwise</groupId>
    <artifactId>spanwise-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spanwise-benchmarks</artifactId>
  <name>Spanwise benchmarks</name>
  <description>Measurements against peers. They are compiled by the build and run by their own commands.</description>
  <packaging>pom</packaging>

  <modules>
    <module>ai</module>
    <module>engine</module>
    <module>viewer</module>
    <module>shop</module>
  </modules>

  <properties>
    <unreleased>true</unreleased>
  </properties>

  <build>
    <plugins>
      <!-- Lets a script start the module with plain java. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/classpath.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
