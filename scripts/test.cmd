@echo off
rem Runs the formatter's check, the linters and the tests. Those that need Linux are skipped. Arguments go to Maven.
mvn -B -f "%~dp0..\pom.xml" verify %*
