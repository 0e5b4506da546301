<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>roadcast</groupId>
    <artifactId>roadcast</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>roadcast-models</artifactId>
  <description>The forecaster and partitioner APIs, and the models behind them.</description>

  <dependencies>
    <dependency>
      <groupId>roadcast</groupId>
      <artifactId>roadcast-datasets</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
      <version>4.1</version>
    </dependency>
    <dependency>
      <groupId>org.deeplearning4j</groupId>
      <artifactId>deeplearning4j-nn</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <classifier>${native.platform}</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <classifier>${native.platform}</classifier>
    </dependency>
    <!-- Reaches NVIDIA's libraries. This is the release that ND4J's OSHI is built against. -->
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>4.3.0</version>
    </dependency>
    <!-- Named so that a project that depends on Roadcast gets the managed releases too. -->
    <dependency>
      <groupId>commons-net</groupId>
      <artifactId>commons-net</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <!-- A process must have exactly one ND4J backend. -->
  <profiles>
    <profile>
      <id>cpu</id>
      <activation>
        <property>
          <name>!cuda</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.nd4j</groupId>
          <artifactId>nd4j-native</artifactId>
          <version>${dl4j.version}</version>
          <scope>runtime</scope>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>cuda</id>
      <activation>
        <property>
          <name>cuda</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.nd4j</groupId>
          <artifactId>nd4j-cuda-11.6</artifactId>
          <version>${dl4j.version}</version>
          <scope>runtime</scope>
        </dependency>
      </dependencies>
    </profile>
    <!-- -Dcuda -Dcuda.libraries bundles CUDA 11, for servers without its toolkit. -->
    <profile>
      <id>cuda-libraries</id>
      <activation>
        <property>
          <name>cuda.libraries</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>cuda</artifactId>
          <version>11.6-8.3-1.5.7</version>
          <classifier>linux-x86_64-redist</classifier>
          <scope>runtime</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
