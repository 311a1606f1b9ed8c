"""Set up .venv if it is missing or out of date, then open the app or run the tests.

python3 start.py [options of ksp app]
python3 start.py test [options of pytest]
"""

from __future__ import annotations  # an old Python must get as far as the message in main

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Without --only-binary, pip would spend minutes compiling a version not built for this computer.
TESTED_VERSIONS = ["--constraint", "constraints.txt", "--only-binary", ":all:"]
# Each worker takes whole files, and starts a browser and a server of its own.
ON_ALL_CORES = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]


def set_up(for_tests: bool) -> None:
    """Install once, so that later starts need no network."""
    lists = ["pyproject.toml", "constraints.txt", "requirements.txt"]
    lists += ["requirements-dev.txt"] * for_tests
    wanted = str(ROOT).encode() + b"".join((ROOT / name).read_bytes() for name in lists)
    record = ENVIRONMENT / "installed"
    if PYTHON.exists() and record.exists() and record.read_bytes().startswith(wanted):
        return
    say("Setting up .venv. This needs a network, once, and takes a minute or two.")
    failure = attempt("Creating .venv", [sys.executable, "-m", "venv", str(ENVIRONMENT)])
    if failure:
        sys.exit(f"{failure}\n.venv could not be created; Python's message is above.")
    install(".[dev]" if for_tests else ".")
    record.write_bytes(wanted)


def install(project: str) -> None:
    pip = [str(PYTHON), "-m", "pip", "install", "--no-input", "--editable", project]
    failure = attempt("Preparing", pip + TESTED_VERSIONS)
    if failure and not os.environ.get("CI"):
        say("The tested versions could not be installed here. Trying the newest that fit.")
        failure = attempt("Preparing", [*pip, "--prefer-binary"])
    if failure:
        sys.exit(f"{failure}\nThe packages could not be installed; pip's message is above.")


def attempt(doing: str, command: list[str]) -> str:
    """Run a command and show its progress. Return the end of its output if it fails, else ""."""
    began, in_place = time.time(), sys.stderr.isatty()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder) / "log"
        with log.open("wb") as output:
            process = subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=output)
        while process.poll() is None:
            stage = pip_stage(log.read_text(errors="replace"), began) or doing
            line = f"{time.time() - began:4.0f} s  {stage}"
            say(f"\r{line:60.60}" if in_place else line, end="" if in_place else "\n")
            with suppress(subprocess.TimeoutExpired):
                process.wait(1 if in_place else 5)
        if in_place:
            say("")
        ending = "\n".join(log.read_text(errors="replace").splitlines()[-25:])
    return (ending or f"Exit status {process.returncode}") if process.returncode else ""


def pip_stage(output: str, began: float) -> str:
    chosen = re.search(r"^Installing collected packages: (.*)", output, re.MULTILINE)
    if chosen:
        return f"Installing packages: {installed_since(began)} of {len(chosen[1].split(','))}"
    fetched = re.findall(r"^Collecting ([\w.-]+)", output, re.MULTILINE)
    return f"Fetching package {len(fetched)}, {fetched[-1]}" if fetched else ""


def installed_since(moment: float) -> int:
    """pip says nothing while it installs, but each package leaves a record."""
    folder = "Lib" if os.name == "nt" else "lib/python*"
    count = 0
    with suppress(OSError):  # pip may be replacing one just now
        for record in ENVIRONMENT.glob(f"{folder}/site-packages/*.dist-info"):
            count += record.stat().st_mtime > moment
    return count


def say(text: str, end: str = "\n") -> None:
    print(text, end=end, file=sys.stderr, flush=True)


def main() -> None:
    if sys.hexversion < 0x030B0000:
        sys.exit(f"Python 3.11 or newer is needed, and this is {sys.version.split()[0]}.")
    for_tests = sys.argv[1:2] == ["test"]
    try:
        set_up(for_tests)
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run this again to finish setting up.")
    if for_tests:
        os.environ.setdefault("OMP_NUM_THREADS", "1")  # the workers fill the cores already
        command = [str(PYTHON), "-m", "pytest", *ON_ALL_CORES, *sys.argv[2:]]
    else:
        command = [str(PYTHON), "-m", "ksp_core", "app", *sys.argv[1:]]
    os.chdir(ROOT)
    if os.name == "posix":
        os.execv(PYTHON, command)  # one process, so that a signal reaches the server
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
