<?xml version="1.0" encoding="UTF-8"?>
<!-- Holds the Java examples to the checkout's linter, type checker and format. Their own poms have no parent, as a
     user's would not, so they inherit none of these. It builds nothing for use. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sgal</groupId>
    <artifactId>sgal-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sgal-example-checks</artifactId>

  <properties>
    <nullaway>-Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=org.sgal,example</nullaway>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-solvers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-serialization</artifactId>
    </dependency>
  </dependencies>

  <build>
    <testSourceDirectory>java/src/test/java</testSourceDirectory>
    <plugins>
      <plugin>
        <groupId>io.github.ascopes</groupId>
        <artifactId>protobuf-maven-plugin</artifactId>
        <version>5.1.14</version>
        <configuration>
          <protoc>${protobuf.version}</protoc>
          <sourceDirectories>
            <sourceDirectory>java/src/main/protobuf</sourceDirectory>
            <sourceDirectory>codec/src/main/protobuf</sourceDirectory>
          </sourceDirectories>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>generate</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compileSourceRoots>
                <root>${basedir}/java/src/main/java</root>
                <root>${basedir}/codec/src/main/java/example</root>
                <root>${project.build.directory}/generated-sources/protobuf</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The example's own pom runs them. -->
          <skipTests>true</skipTests>
        </configuration>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <configuration>
          <java>
            <includes>
              <include>*/src/**/*.java</include>
            </includes>
          </java>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
