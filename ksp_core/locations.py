"""Where the app and its lessons are: beside the package in a checkout, inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_BUNDLE = _PACKAGE / "bundle"

APP_FOLDER = _BUNDLE if _BUNDLE.is_dir() else _PACKAGE.parent
LESSON_FOLDER = APP_FOLDER / "sample_instances"
