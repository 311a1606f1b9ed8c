import json

from tests.browser.test_explorer import close_menu, upload
from tests.cli.test_check import steps
from tests.support import states


def test_an_uploaded_run_shows_its_fault_after_a_reload_and_on_another_computer(new_visitor):
    visitor = new_visitor(reduced_motion="reduce").open()
    upload(visitor, "run.json", json.dumps(steps(("f", ""), ("xw", "a"))).encode())
    close_menu(visitor)
    visitor.page.get_by_role("button", name="Go to the fault").click()
    visitor.page.wait_for_timeout(600)
    visitor.settle()
    visitor.page.reload()
    other = new_visitor().open(visitor.page.url.removeprefix(f"{visitor.address}/"))
    for one in (visitor, other):
        one.wait_for_player("player.scene.beat === 'fault'")
        assert states(one.caption, "Fault", "step 2", "x", "w", "share", 5)
        nodes = one.drawn("conflicts")["nodes"]
        assert {node["label"] for node in nodes if node["role"] == "clash"} == {"x", "w"}
    for page in ("Analysis", "Color coding", "Instance", "Explorer"):
        visitor.go_to(page)
    assert "Fault in step 2" in visitor.player("return player.board.footer;")
