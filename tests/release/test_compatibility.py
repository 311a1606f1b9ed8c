import os
import subprocess
import sys

from tests.support import ROOT, shared


def test_what_the_released_docs_show_still_works():
    check = subprocess.run(
        [sys.executable, shared("released/check.py")],
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert check.returncode == 0, check.stdout + check.stderr
    assert check.stdout.startswith("0 broken")
