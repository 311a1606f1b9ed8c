"""Ctrl-C. It ends a command at once, except in a search, which then tells what it has found."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ksp_core.analysis.programs import still_solving
from ksp_core.model.stopping import stopping_when

#: The exit code that shells give to a command that Ctrl-C has ended.
INTERRUPTED = 130

_STOPPING = b"\nStopping, with what has been found. Press Ctrl-C again to drop that.\n"


@contextmanager
def keeping_what_is_found() -> Iterator[None]:
    """Put around a search and the writing of its result. A first Ctrl-C lets both wind up."""
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = False

    def press(*_: object) -> None:
        nonlocal pressed
        pressed = True
        gc.disable()  # on a large instance, collections take a third of the time to wind up
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with suppress(OSError):
            os.write(2, _STOPPING)  # sys.stderr may be in the middle of a line

    signal.signal(signal.SIGINT, press)
    try:
        with stopping_when(lambda: pressed):
            yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        gc.enable()
    if pressed:
        sys.exit(INTERRUPTED)


def is_from_ctrl_c(error: BaseException | None) -> bool:
    """A library that is interrupted while it loads may raise an error of its own."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def leave_at_once(code: int) -> None:
    """End the process without waiting for a HiGHS that has not yet noticed its end."""
    if code != INTERRUPTED and not still_solving():
        return
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    if code == INTERRUPTED and os.name == "posix":
        # Only a command that the signal itself ends also ends the shell's loop around it.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)
    os._exit(code)
