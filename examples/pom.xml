<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.gptree</groupId>
    <artifactId>gptree-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>gptree-examples</artifactId>
  <name>GP-Tree examples</name>
  <description>The programs that the docs show.</description>

  <dependencies>
    <dependency>
      <groupId>io.gptree</groupId>
      <artifactId>gptree-reader</artifactId>
    </dependency>
    <dependency>
      <groupId>io.gptree</groupId>
      <artifactId>gptree-io</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
