<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.fairsync</groupId>
    <artifactId>fairsync-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>fair-core</artifactId>
  <name>fair-core</name>
  <description>The fair-synchronization ring, and a lock, a semaphore and a reference with bounded bypass.</description>

  <profiles>
    <profile>
      <id>release</id>
      <properties>
        <osgi.name>io.github.fairsync.core</osgi.name>
        <osgi.imports>jdk.jfr;resolution:=optional, !io.github.fairsync.*</osgi.imports>
        <osgi.exports>io.github.fairsync.core.internal.*;x-friends:=io.github.fairsync.collections, io.github.fairsync.core, io.github.fairsync.core.classic</osgi.exports>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>biz.aQute.bnd</groupId>
            <artifactId>bnd-maven-plugin</artifactId>
          </plugin>
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <configuration>
              <archive>
                <manifestFile>${project.build.outputDirectory}/META-INF/MANIFEST.MF</manifestFile>
              </archive>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>compatibility</id>
      <activation>
        <property>
          <name>fair-core.baseline</name>
        </property>
      </activation>
      <properties>
        <baseline>${fair-core.baseline}</baseline>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
