@echo off
rem Starts rowkeep's jar, with the JVM options in lib\java.options.
setlocal EnableExtensions DisableDelayedExpansion

rem java.exe would damage the arguments, so they go by two variables. The class WindowsArguments explains them.
if defined ROWKEEP_LINE_IS_SET goto find_cache
set ROWKEEP_LINE=%* :end
set "ROWKEEP_QUOTED_LINE="
set "text=%ROWKEEP_LINE:"=%"
set "rest=%text:&=%"
set "rest=%rest:|=%"
set "rest=%rest:<=%"
set "rest=%rest:>=%"
if not "%rest%"=="%text%" goto find_cache
set "ROWKEEP_QUOTED_LINE=%* :end"

:find_cache
for %%F in ("%~dp0..\lib") do set "lib=%%~fF"
set "jar=%lib%\rowkeep.jar"
if defined ROWKEEP_JAR set "jar=%ROWKEEP_JAR%"
if not exist "%jar%" goto failed
set "caches=%LOCALAPPDATA%\rowkeep"
if defined ROWKEEP_CACHE set "caches=%ROWKEEP_CACHE:"=%\rowkeep"
if not exist "%caches%" mkdir "%caches%" 2>nul

rem Java loads no jar or DLL from a path outside the ANSI code page. Such a cache only names one in Windows' own folder.
set "text=%caches%"
call :check_name
if not defined unusual goto add_cache
set "place=%RANDOM%-%RANDOM%-%RANDOM%-%RANDOM%x"
if not exist "%caches%\place" echo %place%>"%caches%\place"
set /p place=<"%caches%\place"
set "caches=%SystemRoot%\Temp\rowkeep-%place%"

:add_cache
for %%F in ("%jar%") do set "cache=%caches%\w1-%%~zF"
if exist "%cache%" goto check_program
rem A new version clears away the caches that no run has used since the one before it.
for /d %%D in ("%caches%\w1-*") do if exist "%%~D\old" rmdir /s /q "%%~D" 2>nul
for /d %%D in ("%caches%\w1-*") do mkdir "%%~D\old" 2>nul
mkdir "%cache%" 2>nul

rem For the same reason, a program in such a folder runs from a copy.
:check_program
if exist "%cache%\old" rmdir "%cache%\old" 2>nul
set "text=%lib%%jar%"
call :check_name
if not defined unusual goto find_java
xcopy /d /e /i /q /y "%lib%" "%cache%\lib" <nul >nul 2>&1
if defined ROWKEEP_JAR xcopy /d /q /y "%jar%" "%cache%\lib" <nul >nul 2>&1
set "lib=%cache%\lib"
for %%F in ("%jar%") do set "jar=%lib%\%%~nxF"

:find_java
for %%F in (java.exe) do set "java=%%~$PATH:F"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if exist "%lib%\runtime\bin\java.exe" set "java=%lib%\runtime\bin\java.exe"
if not defined java goto missing
if not exist "%java%" goto missing

set text=. %ROWKEEP_JAVA_OPTIONS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %_JAVA_OPTIONS%
set "text=%text:"=%"
set "rest=%text:+UseG1GC=%"
set "rest=%rest:+UseParallelGC=%"
set "rest=%rest:+UseZGC=%"
set "rest=%rest:+UseShenandoahGC=%"
set "collector="
if "%rest%"=="%text%" set "collector=-XX:+UseSerialGC"

if not exist "%cache%\contents" "%java%" "@%lib%\java.options" %collector% -cp "%jar%" dev.rowkeep.cli.start.CacheFiller "%lib%\java.options" "%cache%" <nul >nul 2>&1
rem The JVM checks the archive, since it may crash on a damaged one. Its newer kind does not go with -Xshare.
set "archive=-XX:SharedArchiveFile=%cache%\classes.jsa"
set "rest=%text:-Xshare=%"
set "rest=%rest:SharedArchiveFile=%"
if exist "%cache%\classes.aot" if "%rest%"=="%text%" set "archive=-XX:AOTCache=%cache%\classes.aot"

"%java%" "@%lib%\java.options" %collector% "%archive%" -XX:+VerifySharedSpaces %ROWKEEP_JAVA_OPTIONS% "-Drowkeep.cache=%cache%" -cp "%jar%" dev.rowkeep.cli.Main
rem A Java that cannot start exits with 1, so rowkeep gives 101 for conflicts.
set "status=%errorlevel%"
if "%status%"=="1" goto failed
if "%status%"=="101" exit /b 1
exit /b %status%

:failed
echo error: Java could not start rowkeep, or was ended from outside. 1>&2
echo   Check that it is Java 17 or later, and options such as JAVA_TOOL_OPTIONS. 1>&2
exit /b 126

:missing
echo error: rowkeep needs Java 17 or later. Install a JDK, or set JAVA_HOME. 1>&2
exit /b 127

rem Defines "unusual" if the text holds anything but ASCII letters, digits and the usual punctuation.
:check_name
set "unusual="
set "text=%text: =%"
set "text=%text:(=%"
set "text=%text:)=%"
set "text=%text:;=#%"
for /f "delims=abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:\._-+~" %%C in ("%text%") do set "unusual=yes"
goto :eof
