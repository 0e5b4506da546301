<?xml version="1.0" encoding="UTF-8"?>
<!-- The GPU workers' jars, to be unpacked over the CPU's archive. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>${native.platform}-cuda</id>
  <formats>
    <format>tar</format>
  </formats>
  <baseDirectory>roadcast-${project.version}</baseDirectory>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib/cuda</outputDirectory>
      <!-- The group tells apart, say, ND4J's guava and Google's. -->
      <outputFileNameMapping>${artifact.groupId}-${artifact.artifactId}-${artifact.version}${dashClassifier?}.jar</outputFileNameMapping>
    </dependencySet>
  </dependencySets>
</assembly>
