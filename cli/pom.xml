<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tanfit</groupId>
    <artifactId>tanfit-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tanfit-cli</artifactId>
  <description>The tanfit command.</description>

  <properties>
    <!-- Tests read the command's JSON. -->
    <argLine>
      -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Djava.awt.headless=true ${test.modules}
      --add-reads org.tanfit.cli=com.fasterxml.jackson.databind,com.fasterxml.jackson.core
    </argLine>
    <test.modules>--add-reads org.tanfit.cli=${backends},org.tanfit.solver.gradient</test.modules>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-formats</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.inject</groupId>
      <artifactId>guice</artifactId>
    </dependency>
    <!-- Named here, so that the version also holds for whoever depends on this module. -->
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-solver-convex</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-solver-gradient</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-backend-ejml</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-backend-ojalgo</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- The version, for a run on the class path. -->
          <archive>
            <manifest>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <executions>
          <execution>
            <id>completion</id>
            <phase>${zip.phase}</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>org.tanfit.cli.Completion</mainClass>
              <arguments>
                <argument>${project.build.directory}/tanfit.bash</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <id>zip</id>
            <phase>${zip.phase}</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>src/dist/zip.xml</descriptor>
              </descriptors>
              <finalName>tanfit-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <recompressZippedFiles>false</recompressZippedFiles>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
