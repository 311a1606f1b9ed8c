from itertools import combinations

import pytest

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.scenes.layout.plane import HALF, Box
from ksp_core.scenes.metrics import node_width
from ksp_core.scenes.pictures.cards import CardsFigure, shows_everything


def cards(sets):
    return CardsFigure(ConflictGraph(Instance(sets), ()), tuple(sets), HALF).light()


def test_one_long_name_does_not_crowd_out_the_elements_of_the_others():
    sets = {f"S{i}": (i, i + 1, i + 2) for i in range(13)}
    sets["a very long name"] = ("another long name", "and a third one", 1)
    picture = cards(sets)
    assert shows_everything(picture, sets)
    assert max(frame.right for frame in picture.frames) <= HALF.real
    boxes = [Box(complex(node.x, node.y), node_width(node.label)) for node in picture.nodes]
    assert all(one.gap(other) >= 0 for one, other in combinations(boxes, 2))


@pytest.mark.parametrize(("size", "rest"), [(13, []), (14, ["+2"])])
def test_a_count_never_takes_the_room_of_the_one_element_it_hides(size, rest):
    assert [text.text for text in cards({"a": tuple(range(size))}).texts] == rest


def test_cards_stand_in_columns_where_there_is_room():
    picture = cards({f"S{i}": (i, 100 * i) for i in range(12)})
    assert len({round(frame.right - frame.left) for frame in picture.frames}) == 1
