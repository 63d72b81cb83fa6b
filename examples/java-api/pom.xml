<?xml version="1.0" encoding="UTF-8"?>
<!-- Copy this folder anywhere. See "From Java" in docs/running.md. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>sweep</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- The unpacked release. -->
    <subscale.home>${env.SUBSCALE_HOME}</subscale.home>
  </properties>

  <dependencies>
    <!-- The jar holds its libraries. It is used in place, so that it finds the MPJ Express beside it. -->
    <dependency>
      <groupId>subscale</groupId>
      <artifactId>launcher</artifactId>
      <version>0.1.0</version>
      <scope>system</scope>
      <systemPath>${subscale.home}/launcher.jar</systemPath>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <executable>${java.home}/bin/java</executable>
          <classpathScope>compile</classpathScope>
          <arguments>
            <argument>@${subscale.home}/config/jvm.options</argument>
            <argument>-classpath</argument>
            <classpath/>
            <argument>example.Sweep</argument>
            <argument>${subscale.home}/cases/cavity.toml</argument>
          </arguments>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
