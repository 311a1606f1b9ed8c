from tests.browser.driving import illegible


def choose(visitor, name, role="radio"):
    visitor.page.get_by_role(role, name=name, exact=True).click()
    visitor.settle()


def wait_for_caption(visitor, text):
    visitor.wait_for_player("player.scene.caption.includes(argument)", text)


def test_edges_are_added_by_tapping_and_survive_a_reload(visitor):
    visitor.open("Analysis")
    choose(visitor, "Short binoculars")
    for one, other, words in (("1", "9", "17 sets in for 16"), ("2", "2", "10 sets in for 9")):
        visitor.click_set("graph", one)
        wait_for_caption(visitor, "Now tap the other end")
        visitor.click_set("graph", other)
        wait_for_caption(visitor, words)
    assert sum(edge["role"] == "entering" for edge in visitor.drawn("graph")["edges"]) == 10
    choose(visitor, "Random edge", "button")
    visitor.page.reload()
    wait_for_caption(visitor, "With 19 edges")
    visitor.assert_legible()
    choose(visitor, "Undo", "button")
    wait_for_caption(visitor, "With 18 edges")
    choose(visitor, "Start over", "button")
    wait_for_caption(visitor, "There is none yet")


def test_a_stuck_lesson_opens_on_its_own_binocular_and_the_examples_fit_a_phone(visitor):
    visitor.open("Analysis?lesson=too-long")
    choose(visitor, "Short binoculars")
    visitor.player("player.jump(2);")
    assert "7 edges on 6" in visitor.caption and "cannot see" in visitor.caption
    for view, last in (("Small tails", "Cygan"), ("Why six shapes", "accepts it as a lollipop")):
        visitor.page.set_viewport_size({"width": 1366, "height": 768})
        choose(visitor, view)
        visitor.page.set_viewport_size({"width": 390, "height": 844})
        for scene in (4, visitor.player("return player.board.scenes.length;") - 1):
            visitor.player("player.jump(argument);", scene)
            assert not illegible(visitor.drawn("picture"))
        assert last in visitor.caption
