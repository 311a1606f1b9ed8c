"""How long work goes on after Ctrl-C and past its time limit."""

import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import ksp_core
from benchmarks.shapes import huge_set
from benchmarks.tools import Row, triples_json
from ksp_core.formats import write_trace

_SMALL, _LARGE = 3_000, 100_000
#: Seconds from a command's start, so that Ctrl-C comes in each stage of its work.
_MOMENTS = (1, 1.5, 2, 2.5, 3, 4, 6)
_COMMANDS = (
    "solve large.json --swap-size 40 --budget 10000000000",
    "solve large.json --deepen --json",
    "analyze large.json --time-limit 2",
    "check run.json",
    "compare large.json",
    "export small.json -o slides.pdf",
    "generate worst-case --k 4 --seconds 60",
    "course -o lecture.pdf",
)


def measure() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        for name, sets in (("small", _SMALL), ("large", _LARGE)):
            Path(folder, f"{name}.json").write_text(triples_json(sets))
        run = ksp_core.solve(Path(folder, "large.json"), "hs")
        Path(folder, "run.json").write_text(write_trace(run))
        for command in _COMMANDS:
            delays = [_after_ctrl_c(command, folder, moment) for moment in _MOMENTS]
            yield f"Ctrl-C in `ksp {command}`", f"{max(delays):.2f} s"
    for size in (20_000, 99_999):
        instance, began = huge_set(size), time.monotonic()
        found = len(ksp_core.solve(instance, time_limit=1).packing)
        figure = f"{max(time.monotonic() - began - 1, 0):.2f} s, at size {found:,}"
        yield f"A time limit of 1 s, on a set of {size:,} and its singletons", figure


def _after_ctrl_c(command: str, folder: str, moment: float) -> float:
    """0 if the command has ended by itself."""
    words = (str(Path(folder, word)) if "." in word else word for word in command.split())
    quiet = subprocess.DEVNULL
    program = [sys.executable, "-m", "ksp_core", *words]
    with subprocess.Popen(program, stdout=quiet, stderr=quiet, preexec_fn=_hear_ctrl_c) as process:
        time.sleep(moment)
        process.send_signal(signal.SIGINT)
        began, code = time.monotonic(), process.wait()
    if code not in (0, -signal.SIGINT):
        raise subprocess.CalledProcessError(code, program)
    return time.monotonic() - began


def _hear_ctrl_c() -> None:
    """A benchmark that runs in the background would pass on that it ignores the signal."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
