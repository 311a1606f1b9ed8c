"""A picture that uses the whole vocabulary, and readers for the files made from it."""

import io
import shutil
import subprocess

from PIL import Image

from ksp_core.scenes.roles import EDGE_STYLES, NODE_STYLES
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text
from tests.support import lacking

AWKWARD_NAMES = ("</script>", "$x_1$", "50%", r"\input", "a_b&c#", "=1+1", "{a}~^", '"b"--|', "*a*")
SYMBOLS = "B₁ ∩ A², ε ≤ 3 − 2 × b′ … Fürer–Yu"
OTHER_SCRIPTS = ("Эрдёш $1$", "集合", "שלום", "🙂", "a\x00b\ud800")


def row_of(names, y=20):
    return tuple(Node(name, name, 60 + 110 * i, y, "outside") for i, name in enumerate(names))


def every_role():
    nodes = [Node(role, role, 60 + 110 * i, 30, role) for i, role in enumerate(NODE_STYLES)]
    nodes += [node._replace(id=f"{node.id} lit", y=80, lit=True) for node in nodes[:9]]
    nodes += [node._replace(id=f"{node.id} faded", y=130, faded=True) for node in nodes[:9]]
    nodes += [Node(f"v{i}", str(i), 60 + 110 * i, 230, "element", tint=i) for i in range(8)]
    edges = [
        Edge(
            f"{role}{bend}", f"v{i % 7}", f"v{i % 7 + 1}", role, f"c{i}" if bend else "", bend=bend
        )
        for i, role in enumerate(EDGE_STYLES)
        for bend in (0, 0.5)
    ]
    edges += [Edge(f"loop{a}", "v7", "v7", "entering", f"{a}°", angle=a) for a in (0, 270)]
    return Picture(
        "Every role",
        1000,
        400,
        (*nodes, *row_of(AWKWARD_NAMES, 310), *row_of(OTHER_SCRIPTS, 350)),
        tuple(edges),
        (Text(SYMBOLS, 20, 385, "left", strong=True), Text("to the right", 1000, 385, "right")),
        (Frame(10, 290, 1000, 330),),
        note="12 sets hidden",
    )


def run_tool(name, *arguments, cwd=None):
    if shutil.which(name) is None:
        lacking(f"{name} is not installed")
    done = subprocess.run([name, *arguments], cwd=cwd, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]
    return done.stdout


def compiled(source, folder):
    (folder / "figure.tex").write_text(source, encoding="ascii")
    run_tool("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "figure.tex", cwd=folder)
    return folder / "figure.pdf"


def page_texts(path):
    return run_tool("pdftotext", "-raw", str(path), "-").decode().split("\f")[:-1]


def font_types(path):
    _, _, *rows = run_tool("pdffonts", path).decode().splitlines()
    return [row[37:54].strip() for row in rows]


def first_page(path, dpi=96):
    return Image.open(io.BytesIO(run_tool("pdftoppm", "-r", str(dpi), "-singlefile", "-png", path)))
