from ksp_core.analysis.optimum import smallest_improvement
from ksp_core.generators.lower_bound import lower_bound_instance
from tests.browser.driving import illegible


def test_swaps_stay_stuck_until_they_reach_the_smallest_improvement(visitor):
    instance = lower_bound_instance(3, 5, seed=0)
    smallest = len(smallest_improvement(instance, instance.start, time_limit=120).add)
    page = visitor.open("Lower_bound").page
    page.get_by_role("spinbutton", name="n", exact=True).fill("5")
    page.keyboard.press("Enter")
    visitor.wait_for_player("player.scene.status === 'size 15 of 20'")
    visitor.settle()
    assert page.get_by_test_id("stMetricValue").all_inner_texts() == ["4/3", "2.51", str(smallest)]
    chart = visitor.chart()
    assert chart["box"]["bottom"] <= page.viewport_size["height"]
    assert illegible(chart) == []
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save the chart").click()
    assert "smallest improvement" in saved.value.path().read_text("utf-8")
    page.mouse.click(0, 0)
    assert page.locator(".ksp-player").count() == 2
    assert page.locator('[class*="st-key-library-of-"]').count() == 1
    tip = f"n = 5: it adds {smallest} sets"
    point = next(dot for dot in chart["dots"] if dot.get("tip") == tip)
    page.mouse.move(point["x"], point["y"])
    assert page.locator(".still .tooltip").inner_text() == tip
    assert page.locator(".still button:visible").count() == 0

    # A chart holds still under the mouse, and leaves the keys to the story beside it.
    page.mouse.down()
    page.mouse.move(point["x"] + 40, point["y"] + 40, steps=4)
    page.mouse.up()
    page.mouse.wheel(0, -200)
    page.keyboard.press("ArrowDown")
    visitor.wait_for_player("player.index === 1")
    assert point in [{**dot, "shining": False} for dot in visitor.chart()["dots"]]

    page.get_by_role("button", name="Smallest", exact=True).click()
    nodes = visitor.drawn("ring")["nodes"]
    assert {node["key"] for node in nodes} == set(instance.sets)
    assert sum(node["role"] == "entering" for node in nodes) == smallest
    visitor.assert_legible()

    page.get_by_role("combobox", name="Algorithm").click()
    page.get_by_role("option", name="Hurkens–Schrijver").click()
    visitor.wait_for_player("player.scene.caption.startsWith('Hurkens–Schrijver at swap size 1:')")
    for size in range(1, smallest):
        assert f"size {size}:" in visitor.caption and "stuck at A" in visitor.caption
        page.keyboard.press("ArrowRight")
    assert f"swap size {smallest} gets out" in visitor.caption

    page.get_by_role("button", name="Open in the explorer").click()
    page.get_by_role("button", name="Hurkens–Schrijver").wait_for()
    assert page.get_by_role("spinbutton", name="Swap size").input_value() == str(smallest)
