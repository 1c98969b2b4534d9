@echo off
rem Removes Timberfix for this user, and keeps workbooks and table releases: Uninstall.cmd [/quiet]
rem It needs no file beside it, and no Python that works.
setlocal EnableExtensions DisableDelayedExpansion
set "status=0"
set "entry=HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Timberfix"
set "addin=%APPDATA%\Microsoft\Excel\XLSTART\timberfix.xlam"
set "home=%LOCALAPPDATA%\Programs\Timberfix"
if "%~2"=="/from" set "home=%~f3"
if "%~2"=="/from" goto remove
if not exist "%~dp0timberfix.cmd" goto remove

rem This is the installed copy. A batch file cannot go on once it is deleted, so another copy takes over.
set "home=%~dp0."
copy /y "%~f0" "%TEMP%\timberfix-uninstall.cmd" >nul
if errorlevel 1 goto remove
"%TEMP%\timberfix-uninstall.cmd" "%~1" /from "%home%"
exit /b %errorlevel%

:remove
cd /d "%TEMP%"
pushd "%home%" 2>nul
if errorlevel 1 goto rest
for /d %%d in (timberfix-app-*) do if exist "%%d\python.exe" "%%d\python.exe" -m timberfix addin uninstall >nul
if exist "%addin%" del /f "%addin%" 2>nul
if exist "%addin%" goto excel

rem Windows refuses to delete a program that is running. Its folder then stays whole.
for /d %%d in (timberfix-app-*) do if exist "%%d\python.exe" del /f "%%d\python.exe" 2>nul
for /d %%d in (timberfix-app-*) do if not exist "%%d\python.exe" del /f /s /q "%%d" >nul 2>nul
for /d %%d in (timberfix-app-*) do if not exist "%%d\python.exe" rmdir /s /q "%%d"
for /d %%d in (timberfix-app-*) do set "status=3"
if "%status%"=="3" goto running
if exist timberfix.cmd reg delete %entry% /f >nul 2>nul
if exist timberfix.cmd del /f timberfix.cmd
if exist Uninstall.cmd del /f Uninstall.cmd
popd
rmdir "%home%" 2>nul

:rest
if exist "%addin%" del /f "%addin%" 2>nul
if exist "%addin%" goto excel
reg query %entry% >nul 2>nul
if errorlevel 1 goto removed
echo The add-in is removed. The program is not in its usual folder: remove it under Settings, Apps, Installed apps.
set "status=1"
goto end

:removed
echo Timberfix is no longer installed. Your workbooks and table releases are kept.
goto end

:excel
echo Timberfix was NOT removed, because Excel is using it. Close every Excel window, then run Uninstall.cmd again.
set "status=3"
goto end

:running
echo The add-in is removed, but a Timberfix program is still running. When it has ended, run Uninstall.cmd again.

:end
if /i not "%~1"=="/quiet" pause
exit /b %status%
