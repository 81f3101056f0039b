@echo off
rem Runs rowkeep from this clone, and builds it first if the sources are newer than the last build.
setlocal EnableExtensions DisableDelayedExpansion

rem The arguments are copied here as the launcher copies them, since cmd would damage them in passing them on.
set ROWKEEP_LINE=%* :end
set "ROWKEEP_QUOTED_LINE="
set "text=%ROWKEEP_LINE:"=%"
set "rest=%text:&=%"
set "rest=%rest:|=%"
set "rest=%rest:<=%"
set "rest=%rest:>=%"
if not "%rest%"=="%text%" goto check_build
set "ROWKEEP_QUOTED_LINE=%* :end"

:check_build
for %%F in ("%~dp0..") do set "root=%%~fF"
set "built=%root%\target\launcher"
set "ROWKEEP_JAR=%built%\rowkeep.jar"
if not exist "%ROWKEEP_JAR%" goto build
rem xcopy lists the files that are newer than their copies from the last build.
set "newer="
for /f "tokens=2 delims=\" %%F in ('xcopy /d /l /y "%root%\pom.xml" "%built%\sources"') do set "newer=yes"
for /f "tokens=2 delims=\" %%F in ('xcopy /d /l /y /s "%root%\src" "%built%\sources"') do set "newer=yes"
if not defined newer goto run

:build
echo Building rowkeep. The first time takes a minute or so. 1>&2
mkdir "%built%\sources" 2>nul
call mvn -B -q -Dquick -f "%root%\pom.xml" package <nul >"%built%\build.log" 2>&1
if errorlevel 1 goto failed
copy /y "%root%\target\quick\rowkeep.jar" "%ROWKEEP_JAR%" >nul
if errorlevel 1 goto failed
xcopy /d /q /y "%root%\pom.xml" "%built%\sources" <nul >nul
xcopy /d /q /y /s "%root%\src" "%built%\sources" <nul >nul

:run
set "ROWKEEP_LINE_IS_SET=yes"
call "%root%\src\main\dist\bin\rowkeep.cmd"
exit /b %errorlevel%

:failed
type "%built%\build.log" 1>&2
echo error: rowkeep could not be built. It needs Maven and a JDK, Java 17 or later, on the PATH. 1>&2
exit /b 70
