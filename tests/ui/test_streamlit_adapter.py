"""Only the adapter knows Streamlit's test ids, markup, history calls and internals."""

import re

from tests.support import ROOT

ADAPTER = ROOT / "ksp_core/ui/streamlit_adapter"
_INTERNALS = re.compile(
    r"""data-test | dataset\.test | data-stale | data-variant | \[kind= | \.katex | st-emotion
    | \bst[A-Z][a-z]+ | pushState | popstate
    | \bstreamlit\.(?!delta_generator\ import\ DeltaGenerator$|typing\b)[a-z_]
    | from\ streamlit\ import | \bst\.(_|runtime)""",
    re.VERBOSE | re.MULTILINE,
)


def internals_in(paths):
    return {
        str(path.relative_to(ROOT)): found[0]
        for path in paths
        if path.suffix in (".py", ".js", ".css")
        and (found := _INTERNALS.search(path.read_text("utf-8")))
    }


def test_nothing_else_rests_on_streamlits_internals():
    assert len(internals_in(ADAPTER.iterdir())) == 3
    sources = [*(ROOT / "ksp_core").rglob("*"), *(ROOT / "pages").iterdir(), ROOT / "app.py"]
    assert internals_in(path for path in sources if path.parent != ADAPTER) == {}
