"""Set up .venv if it is missing or out of date, then open the app or run the tests.

python3 start.py [options of ksp app]
python3 start.py test [options of pytest]
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(for_tests: bool) -> None:
    """Install once, so that later starts need no network."""
    lists = ["pyproject.toml", "requirements.txt"] + ["requirements-dev.txt"] * for_tests
    wanted = str(ROOT).encode() + b"".join((ROOT / name).read_bytes() for name in lists)
    record = ENVIRONMENT / "installed"
    if PYTHON.exists() and record.exists() and record.read_bytes().startswith(wanted):
        return
    print("Setting up .venv; this needs a network, once.", file=sys.stderr, flush=True)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    project = ".[dev]" if for_tests else "."
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "-e", project], cwd=ROOT):
        sys.exit("The packages could not be installed; pip's message is above.")
    record.write_bytes(wanted)


def main() -> None:
    if sys.hexversion < 0x030B0000:
        sys.exit(f"Python 3.11 or newer is needed, and this is {sys.version.split()[0]}.")
    for_tests = sys.argv[1:2] == ["test"]
    set_up(for_tests)
    tool = ["pytest", *sys.argv[2:]] if for_tests else ["ksp_core", "app", *sys.argv[1:]]
    command = [str(PYTHON), "-m", *tool]
    os.chdir(ROOT)
    if os.name == "posix":
        os.execv(PYTHON, command)  # one process, so that a signal reaches the server
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
