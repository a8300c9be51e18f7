<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tanfit</groupId>
    <artifactId>tanfit-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tanfit-formats</artifactId>
  <description>Model, data and result files.</description>

  <properties>
    <test.modules>--add-reads org.tanfit.formats=${backends}</test.modules>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
    </dependency>
    <dependency>
      <groupId>us.hebi.matlab.mat</groupId>
      <artifactId>mfl-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-backend-ejml</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-backend-ojalgo</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
