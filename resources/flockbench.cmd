@echo off
rem The command line. Flockbench.exe itself exits on an argument like tag:x that is followed by another.
setlocal
if "%~1"=="" (
  start "" "%~dp0..\Flockbench.exe"
  exit /b 0
)
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\Flockbench.exe" "%~dp0..\resources\app\out\main\cli.js" %*
exit /b %errorlevel%
