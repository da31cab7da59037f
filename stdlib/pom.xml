<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.yearclass</groupId>
    <artifactId>yearclass</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>yearclass-stdlib</artifactId>
  <description>The fisheries library, written in the language</description>

  <build>
    <resources>
      <resource>
        <directory>${project.basedir}</directory>
        <targetPath>org/yearclass/stdlib</targetPath>
        <includes><include>*.yc</include></includes>
      </resource>
    </resources>
  </build>
</project>
