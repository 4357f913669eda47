<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sgal</groupId>
    <artifactId>sgal-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sgal-solvers</artifactId>
  <description>Nonlinear least squares, initialization, marginals and diagnosis</description>

  <properties>
    <vector.checks>-proc:none</vector.checks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-dsparse</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-graph</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-factors</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-graph</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-serialization</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <!--
    javac 17 always warns about an incubator module, and no flag silences that one warning. So the one class that uses
    the Vector API is compiled in a step of its own, with every check but without -Werror.
  -->
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>**/VectorTiles.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <execution>
            <id>compile-vector-api</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <includes>
                <include>**/VectorTiles.java</include>
              </includes>
              <compilerArgs combine.self="override">
                <arg>--add-modules=jdk.incubator.vector</arg>
                <arg>-implicit:none</arg>
                <arg>-Xlint:all</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>${vector.checks}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <properties>
        <vector.checks>${errorprone} ${nullaway}</vector.checks>
      </properties>
    </profile>
  </profiles>
</project>
