<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sgal</groupId>
    <artifactId>sgal-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sgal-spark</artifactId>
  <description>Batch solving on a Spark cluster</description>

  <properties>
    <maven.source.skip>true</maven.source.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sgal</groupId>
      <artifactId>sgal-cli</artifactId>
      <version>${project.version}</version>
      <exclusions>
        <!-- A task reads no recordings, and draws no plots and no progress bar. -->
        <exclusion>
          <groupId>org.sgal</groupId>
          <artifactId>sgal-recordings</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.webjars.npm</groupId>
          <artifactId>echarts</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.knowm.xchart</groupId>
          <artifactId>xchart</artifactId>
        </exclusion>
        <exclusion>
          <groupId>me.tongfei</groupId>
          <artifactId>progressbar</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <!-- Named here so that its protobuf wins over Spark's. -->
      <groupId>org.sgal</groupId>
      <artifactId>sgal-serialization</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <outputFile>${project.build.directory}/sgal-spark.jar</outputFile>
          <!-- Spark puts its own versions of these first on the class path. -->
          <relocations>
            <relocation>
              <pattern>com.google</pattern>
              <shadedPattern>org.sgal.shaded.com.google</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.commons</pattern>
              <shadedPattern>org.sgal.shaded.org.apache.commons</shadedPattern>
            </relocation>
          </relocations>
          <transformers combine.children="append">
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
              <mainClass>org.sgal.spark.SparkBatch</mainClass>
            </transformer>
          </transformers>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- The tests submit the packaged jar. -->
          <execution>
            <id>default-test</id>
            <phase>integration-test</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
