<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that it settles the versions of tanfit's modules and of nothing else. -->
  <groupId>org.tanfit</groupId>
  <artifactId>tanfit-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <description>The versions of tanfit's modules, to import into dependencyManagement.</description>
  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-backend-ejml</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-backend-ojalgo</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-solver-gradient</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-solver-convex</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-formats</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tanfit</groupId>
        <artifactId>tanfit-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
