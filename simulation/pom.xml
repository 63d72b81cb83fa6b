<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>subscale</groupId>
    <artifactId>subscale</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>simulation</artifactId>
  <description>Turns a case into a run: models, forcing, the time loop, observers and restarts.</description>

  <dependencies>
    <dependency>
      <groupId>subscale</groupId>
      <artifactId>io</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>subscale</groupId>
      <artifactId>parallel</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
