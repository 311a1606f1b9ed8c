import pytest
from click.testing import CliRunner

from ksp_core.cli import main
from ksp_core.course.chapters import CHAPTER_FOLDER

CHAPTER = """# Mine

## A theta

Packing `c1` costs {meets c1}. <script>alert(1)</script>

```figure run
lesson: theta
- 1 found: {in 1} go in.
```

```exercise improvement
meets: x = a; y = a; z = a b
ask: Find a swap.
answer: x y
why: Two for one.
```
"""


def course(*arguments):
    return CliRunner().invoke(main, ["course", *map(str, arguments)])


def test_a_lecturer_builds_both_forms_from_chapters_of_their_own(tmp_path):
    (tmp_path / "1-mine.md").write_text(CHAPTER, "utf-8")
    page, slides = tmp_path / "out.html", tmp_path / "out.pdf"
    assert course("--chapters", tmp_path, "-o", page, "-o", slides).exit_code == 0
    text = page.read_text("utf-8")
    assert "5 go in." in text
    assert "<script>alert" not in text
    assert "@license" in text
    # The title, the figure, the question and its answer.
    assert b"/Count 4" in slides.read_bytes()


def test_the_chapters_are_copied_whole_and_never_over_edits(tmp_path):
    copy = tmp_path / "mine"
    assert course("--copy-to", copy).exit_code == 0
    assert {file.name for file in copy.iterdir()} == {one.name for one in CHAPTER_FOLDER.iterdir()}
    (copy / "glossary.md").write_text("edited")
    assert course("--copy-to", copy).exit_code == 2
    assert (copy / "glossary.md").read_text() == "edited"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("# Mine", "Mine", 1, "begins with its title"),
        ("`c1`", "`c9`", 5, "no drawn set “c9”"),
        ("costs {meets c1}", "costs\n{meats c1}", 6, "Did you mean “meets”?"),
        ("{meets c1}", "{meets}", 5, "Write this fact as {meets NAME STEPS}"),
        ("{meets c1}", "[it](#nothing)", 5, "no beat “nothing”"),
        ("{meets c1}", "![it](a.png)", 5, "holds no images"),
        ("figure run", "figure walk", 7, "no kind of figure “walk”"),
        ("figure run", "python", 7, "no kind of block “python”"),
        ("lesson: theta", "lesson: thta", 8, "Did you mean “theta”?"),
        ("lesson: theta", "file: none.json", 8, "none.json"),
        ("lesson: theta", "lesson theta", 8, "Write either"),
        ("lesson: theta", "lesson: theta\ntail-sise: 0", 9, "Did you mean “tail-size”?"),
        ("lesson: theta", "lesson: theta\nafter: 7", 9, "from 0 to 1"),
        ("1 found:", "1 found in space:", 9, "no picture “space”"),
        ("1 found", "4 found", 9, "no beat “4 found”"),
        ("{in 1}", "{in 2}", 9, "from 1 to 1"),
        ("go in.\n```", "go in.", 11, "Write either"),
        ("x = a;", "x a;", 13, "Name each outside set once"),
        ("ask: Find a swap.\n", "", 12, "needs a line “ask: …”"),
        ("answer: x y", "answer: x z", 15, "This is no answer"),
    ],
)
def test_a_bad_chapter_is_refused_with_its_file_and_line(tmp_path, old, new, line, cause):
    chapter = tmp_path / "1-mine.md"
    chapter.write_text(CHAPTER.replace(old, new, 1), "utf-8")
    result = course("--chapters", tmp_path, "-o", tmp_path / "out.html")
    assert result.exit_code == 2
    assert f"{chapter}, line {line}: " in result.output
    assert cause in result.output
    assert not (tmp_path / "out.html").exists()


def test_a_missing_or_unknown_output_or_an_empty_folder_is_explained(tmp_path):
    assert "-o course.html" in course().output
    assert ".html or .pdf" in course("-o", tmp_path / "course.doc").output
    assert "holds no chapter" in course("--chapters", tmp_path, "-o", tmp_path / "a.pdf").output
