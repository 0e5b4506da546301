<?xml version="1.0" encoding="UTF-8"?>
<!-- The archive that needs only a JRE. Jars are compressed already, so it is a plain tar. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>${native.platform}</id>
  <formats>
    <format>tar</format>
  </formats>
  <baseDirectory>roadcast-${project.version}</baseDirectory>
  <files>
    <file>
      <source>../roadcast</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>CONTRIBUTING.md</include>
        <include>configs/**</include>
        <include>docs/**</include>
        <include>examples/*/pom.xml</include>
        <include>examples/*/src/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/old-glibc</directory>
      <outputDirectory>lib/old-glibc</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib/cpu</outputDirectory>
      <!-- The group tells apart, say, ND4J's guava and Google's. -->
      <outputFileNameMapping>${artifact.groupId}-${artifact.artifactId}-${artifact.version}${dashClassifier?}.jar</outputFileNameMapping>
    </dependencySet>
  </dependencySets>
</assembly>
