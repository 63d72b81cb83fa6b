<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>subscale</groupId>
    <artifactId>subscale</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>report</artifactId>
  <description>Figures, pictures and pages, made from a run's files.</description>

  <dependencies>
    <dependency>
      <groupId>subscale</groupId>
      <artifactId>io</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.xmlgraphics</groupId>
      <artifactId>batik-svggen</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
