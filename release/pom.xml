<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>subscale</groupId>
    <artifactId>subscale</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>release</artifactId>
  <packaging>pom</packaging>
  <description>The archive that runs unpacked, with nothing but Java.</description>

  <dependencies>
    <dependency>
      <groupId>subscale</groupId>
      <artifactId>launcher</artifactId>
    </dependency>
  </dependencies>

  <build>
    <finalName>subscale-${project.version}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>archive.xml</descriptor>
              </descriptors>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
