@echo off
rem Starts rowkeep's jar with the JVM settings that suit a command-line tool.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME (if not exist "%java%" goto missing) else (where /q java || goto missing)
"%java%" -XX:+UseSerialGC -Xms64m -Xmn32m -XX:-UsePerfData -Xlog:disable %ROWKEEP_JAVA_OPTIONS% -jar "%~dp0..\lib\rowkeep.jar" %*
exit /b %errorlevel%

:missing
echo error: rowkeep needs Java 17 or later. Install a JDK, or set JAVA_HOME. 1>&2
exit /b 127
