"""Set up .venv if it is missing or out of date, then open the app or run the tests.

python3 start.py [options of ksp app]
python3 start.py test [--all] [options of pytest]     --all adds the slow tests
"""

from __future__ import annotations  # an old Python must get as far as the message in main

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Without --only-binary, pip would spend minutes compiling a version not built for this computer.
TESTED_VERSIONS = ["--constraint", "constraints.txt", "--only-binary", ":all:"]
# Each worker takes whole files, and starts a browser and a server of its own.
ON_ALL_CORES = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
# xdist would start the files with the fewest tests last, and those are the long browser tests.
IN_ORDER = "--no-loadscope-reorder"


def set_up(for_tests: bool) -> None:
    """Install once, so that later starts need no network."""
    lists = ["pyproject.toml", "constraints.txt", "requirements.txt"]
    if for_tests:
        lists.append("requirements-dev.txt")
    wanted = str(ROOT).encode() + b"".join((ROOT / name).read_bytes() for name in lists)
    record = ENVIRONMENT / "installed"
    if PYTHON.exists() and record.exists() and record.read_bytes().startswith(wanted):
        return
    say("Setting up .venv. This needs a network, once, and takes a minute or two.")
    if not succeeds([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
        sys.exit(".venv could not be created; Python's message is above.")
    install(".[dev]" if for_tests else ".")
    record.write_bytes(wanted)


def install(project: str) -> None:
    pip = [str(PYTHON), "-m", "pip", "install", "--no-input", "--editable", project]
    installed = succeeds(pip + TESTED_VERSIONS)
    if not installed and not os.environ.get("CI"):
        say("The tested versions could not be installed here. Trying the newest that fit.")
        installed = succeeds([*pip, "--prefer-binary"])
    if not installed:
        sys.exit("The packages could not be installed; pip's message is above.")


def succeeds(command: list[str]) -> bool:
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def pytest_options(given: list[str]) -> list[str]:
    chosen = [] if "--all" in given else ["-m", "not slow"]
    return [*ON_ALL_CORES, IN_ORDER, *chosen, *(option for option in given if option != "--all")]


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
        command = [str(PYTHON), "-m", "pytest", *pytest_options(sys.argv[2:])]
    else:
        command = [str(PYTHON), "-m", "ksp_core", "app", *sys.argv[1:]]
    os.chdir(ROOT)
    if os.name == "posix":
        os.execv(PYTHON, command)  # one process, so that a signal reaches the server
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
