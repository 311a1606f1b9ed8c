"""`ksp app`: start the explorer."""

import os
import socket
import subprocess
import sys

import click

from ksp_core.locations import APP_FOLDER
from ksp_core.model.errors import InputError


@click.command("app")
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 8501, or the next free one.")
@click.option(
    "--address",
    default="127.0.0.1",
    show_default=True,
    help="Where to listen; 0.0.0.0 lets other machines in, with no password.",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def command(port: int | None, address: str, no_browser: bool) -> None:
    """Start the explorer."""
    _require_free(address, port or 0)
    options = [f"--server.address={address}", f"--server.headless={str(no_browser).lower()}"]
    if port is not None:
        options.append(f"--server.port={port}")
    if no_browser and address in ("0.0.0.0", "::"):
        # Streamlit would otherwise ask a web service for this machine's public address.
        options.append(f"--browser.serverAddress={socket.gethostname()}")
    # Streamlit finds the rest of its settings in .streamlit/, beside the script.
    server = [sys.executable, "-m", "streamlit", "run", str(APP_FOLDER / "app.py"), *options]
    # Layouts multiply tiny matrices. On a busy machine, threads make that many times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Each run of a page has a new thread, and Linux would keep a pool of memory for each.
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")
    if os.name == "posix":
        os.execv(sys.executable, server)  # one process, so that a signal reaches the server
    sys.exit(subprocess.call(server))


def _require_free(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        place = f"{address}, port {port}" if port else address
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
        raise InputError(f"Cannot listen on {place}: {cause}.") from error
