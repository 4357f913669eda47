<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sgal</groupId>
    <artifactId>sgal-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sgal-serialization</artifactId>
  <description>Graph files and sensor logs</description>

  <dependencies>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-factors</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java-util</artifactId>
      <!-- Users often choose a version of protobuf-java alone. This one runs on all that we support; 4.36 does not. -->
      <version>4.35.1</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-graph</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.github.ascopes</groupId>
        <artifactId>protobuf-maven-plugin</artifactId>
        <version>5.1.14</version>
        <configuration>
          <protoc>${protobuf.version}</protoc>
          <embedSourcesInClassOutputs>true</embedSourcesInClassOutputs>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>generate</goal>
              <goal>generate-test</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!--
      Classes that are generated and compiled for an old protobuf run on a newer one, but not the reverse. So this
      module is built and tested with the oldest that we support. In a user's build there are no sources beside this
      file, so the profile is off and the parent's version holds, as it does in our other modules.
    -->
    <profile>
      <id>oldest-protobuf</id>
      <activation>
        <file>
          <exists>${basedir}/src/main/protobuf</exists>
        </file>
      </activation>
      <properties>
        <protobuf.version>3.25.5</protobuf.version>
      </properties>
    </profile>
  </profiles>
</project>
