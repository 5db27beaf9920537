@echo off
rem run            opens the dashboard
rem run test       runs ruff, mypy and pytest; further arguments go to pytest
rem run COMMAND    any other feederplan command, such as: run solve net.xlsx
setlocal

rem The environment's own Python comes last, since Windows cannot replace a program that is running.
set python="%FEEDERPLAN_PYTHON%"
if defined FEEDERPLAN_PYTHON call :works && goto start
set python=py -3
call :works && goto start
set python=python
call :works && goto start
set python="%~dp0.venv\Scripts\python.exe"
call :works && goto start
echo Feederplan needs 64-bit Python 3.11 to 3.14, and found none. 1>&2
echo Install one from https://www.python.org/downloads/, or set FEEDERPLAN_PYTHON to the path of one. 1>&2
set status=1
goto end

:start
%python% "%~dp0launcher.py" %*
set status=%errorlevel%

:end
rem After a double click, the window would close before the message could be read.
if not "%status%"=="0" if "%~1"=="" pause
exit /b %status%

:works
%python% -c "import sys; sys.exit(sys.version_info < (3, 7))" >nul 2>nul
exit /b %errorlevel%
