@echo off
rem Runs tanfit from the jars in ..\lib. It needs Java 17 or later.
rem JAVA_HOME chooses the runtime. JAVA_OPTS, then TANFIT_JAVA_OPTS, add options for the JVM, such as -Xmx8g.
setlocal DisableDelayedExpansion

set "TANFIT_JAVA=java.exe"
if defined JAVA_HOME set "TANFIT_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%TANFIT_JAVA%" goto run
if defined JAVA_HOME goto missing
where /q java.exe
if errorlevel 1 goto missing

:run
"%TANFIT_JAVA%" -Xlog:disable -Xlog:all=error:stderr -XX:-UsePerfData -XX:MaxRAMPercentage=50 -Djava.awt.headless=true ^
  %JAVA_OPTS% %TANFIT_JAVA_OPTS% --module-path "%~dp0..\lib" --add-modules ALL-MODULE-PATH ^
  --module org.tanfit.cli/org.tanfit.cli.Main %*
exit /b %ERRORLEVEL%

:missing
echo tanfit: cannot find "%TANFIT_JAVA%"; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 1
