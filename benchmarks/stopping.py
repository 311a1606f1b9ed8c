"""How long a command goes on after Ctrl-C, or past its time limit."""

import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import ksp_core
from benchmarks.shapes import huge_set
from benchmarks.tools import Row, random_triples
from ksp_core.formats import write_json

_SECONDS_TO_CTRL_C = 2.5
_COMMANDS = (
    "solve triples.json --swap-size 40 --budget 10000000000",
    "analyze triples.json --time-limit 60",
    "compare triples.json",
    "export triples.json -o slides.pdf",
    "generate worst-case --k 4 --seconds 60",
    "course -o lecture.pdf",
)


def measure() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        Path(folder, "triples.json").write_text(write_json(random_triples(3_000, 0)))
        for command in _COMMANDS:
            yield f"Ctrl-C in `ksp {command}`", _after_ctrl_c(command, folder)
    for size in (20_000, 99_999):
        instance, began = huge_set(size), time.monotonic()
        found = len(ksp_core.solve(instance, time_limit=1).packing)
        figure = f"{time.monotonic() - began:.2g} s, size {found:,}"
        yield f"A set of {size:,} and its singletons, with a time limit of 1 s", figure


def _after_ctrl_c(command: str, folder: str) -> str:
    words = (str(Path(folder, word)) if "." in word else word for word in command.split())
    quiet = subprocess.DEVNULL
    program = [sys.executable, "-m", "ksp_core", *words]
    with subprocess.Popen(program, stdout=quiet, stderr=quiet, preexec_fn=_hear_ctrl_c) as process:
        time.sleep(_SECONDS_TO_CTRL_C)
        process.send_signal(signal.SIGINT)
        began, code = time.monotonic(), process.wait()
    if code != -signal.SIGINT:
        return f"it ended by itself, with exit code {code}"
    return f"{time.monotonic() - began:.2f} s"


def _hear_ctrl_c() -> None:
    """A benchmark that runs in the background would pass on that it ignores the signal."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
