<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tanfit</groupId>
    <artifactId>tanfit-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tanfit-benchmarks</artifactId>
  <description>JMH benchmarks, and comparisons with other tools.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.source.skip>true</maven.source.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <!-- JMH's processor leaves annotations unclaimed, and its generated classes are not written for the module system. -->
    <lint>all,-requires-automatic,-requires-transitive-automatic,-module,-processing,-exports</lint>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-backend-ejml</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-backend-ojalgo</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-solver-gradient</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-testkit</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-formats</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tanfit</groupId>
      <artifactId>tanfit-solver-convex</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-optim</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <!-- The testkit's module requires these, which the parent gives to tests alone. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>compile</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- As JMH runs the benchmarks. -->
          <useModulePath>false</useModulePath>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
