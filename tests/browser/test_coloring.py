import re

import ksp_core
from ksp_core.formats.lessons import lessons
from ksp_core.search.coloring.experiments import Experiment


def chips(visitor):
    """The color drawn under each element."""
    tips = (node.get("tip", "") for node in visitor.drawn("colors")["nodes"])
    found = filter(None, (re.fullmatch(r"Element (\d+) drew color #(\d+)", tip) for tip in tips))
    return {int(match[1]): int(match[2]) - 1 for match in found}


def test_a_class_watches_a_trial_fail_and_another_succeed(visitor):
    experiment = Experiment(ksp_core.solve(lessons()["tail-change"]), 2, seed=0)
    failure = experiment.failure(73)
    success = experiment.success(73, after=failure.number)
    visitor.open("Color_coding?lesson=tail-change")
    captions, drawn = {}, {}
    while "sets" not in captions:
        beat = visitor.scene["beat"]
        visitor.assert_legible()
        captions[beat], drawn[beat] = visitor.caption, chips(visitor)
        visitor.page.keyboard.press("ArrowRight")

    assert drawn["goal"] == {}
    assert drawn["failure"].items() <= failure.coloring.items()
    assert drawn["join"].items() <= success.coloring.items()
    assert len(set(drawn["join"].values())) == 18
    one, other = map(int, re.search(r"Elements (\d+) and (\d+) both", captions["failure"]).groups())
    assert drawn["failure"][one] == drawn["failure"][other]
    assert f"Trial {success.number} succeeds" in captions["sets"]
    assert {node["key"] for node in visitor.drawn("closeup")["nodes"]} == {
        *experiment.step.add,
        *experiment.step.remove,
    }

    page = visitor.page
    page.get_by_text("Each diamond is 200 real searches").wait_for()
    assert sum(dot.get("tip", "").startswith("Measured") for dot in visitor.chart()["dots"]) == 14
    assert page.get_by_role("row", name="Colors 744 73").count() == 1


def test_a_run_without_patterns_offers_a_lesson_and_a_link_restores_the_controls(new_visitor):
    visitor = new_visitor().open("Color_coding?lesson=first-swap")
    visitor.page.get_by_text("this run has no step with one").wait_for()
    visitor.page.get_by_role("button", name="Open the lesson").click()
    visitor.wait_for_player("true")
    visitor.settle()
    colors = visitor.page.get_by_role("spinbutton", name="Colors")
    colors.fill("200")
    colors.press("Enter")
    visitor.wait_for_player("player.board.footer.includes('200 colors')")
    visitor.page.get_by_role("button", name="One that succeeds").click()
    visitor.settle()
    visitor.settle()
    assert "one of 200 colors" in visitor.caption

    other = new_visitor(color_scheme="dark").open(visitor.page.url.rpartition("/")[2])
    assert (other.caption, chips(other)) == (visitor.caption, chips(visitor))
