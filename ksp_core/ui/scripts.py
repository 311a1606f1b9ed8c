"""The scripts of the app's components."""

import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import .* from "\./(\w+\.js)";$', re.MULTILINE)


@cache
def component_script(name: str) -> str:
    """Streamlit takes a component as one module, so what it imports from beside it is pasted in."""
    source = files(__package__).joinpath(name).read_text("utf-8")
    return _IMPORT.sub(lambda line: component_script(line[1]), source)
