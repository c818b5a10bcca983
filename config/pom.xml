<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.intarsia</groupId>
    <artifactId>intarsia-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>intarsia-config</artifactId>
  <description>Reads the YAML file into an immutable, validated layout</description>

  <dependencies>
    <dependency>
      <groupId>io.intarsia</groupId>
      <artifactId>intarsia-error</artifactId>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
    </dependency>
  </dependencies>
</project>
