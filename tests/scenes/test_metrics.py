import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ksp_core.scenes.metrics import LABEL_SIZE, text_width


def test_wide_cyrillic_letters_get_their_width():
    assert text_width("ЖЮЩШ") == pytest.approx(56, abs=0.5)


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize(
    "text", ["ЖЮЩШ", "a12", "illicit", "WM@%…", "B₁ ∩ A² ≤ ε", "e\u0301", "שלום"]
)
def test_a_text_is_as_wide_as_matplotlib_sets_it(text, bold):
    font = FontProperties(
        family="DejaVu Sans", weight="bold" if bold else "normal", size=LABEL_SIZE
    )
    drawn, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
    assert text_width(text, bold) == pytest.approx(drawn, abs=1.5)


@pytest.mark.parametrize("text", ["集合", "ひらがなカタカナ", "한국어", "ＡＢ１", "（。）", "🦊"])
def test_a_square_character_gets_its_square_though_the_font_lacks_it(text):
    assert text_width(text) == len(text) * LABEL_SIZE
