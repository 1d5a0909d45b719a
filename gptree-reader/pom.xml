<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.gptree</groupId>
    <artifactId>gptree-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>gptree-reader</artifactId>
  <name>GP-Tree reader</name>
  <description>Maps a GP-Tree file and answers range, distance and nearest-neighbour queries exactly.</description>

  <properties>
    <skip.jars>false</skip.jars>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.gptree</groupId>
      <artifactId>gptree-format</artifactId>
    </dependency>
    <dependency>
      <groupId>org.locationtech.jts</groupId>
      <artifactId>jts-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
      <version>2.6.0</version>
    </dependency>
    <dependency>
      <groupId>io.gptree</groupId>
      <artifactId>gptree-writer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
