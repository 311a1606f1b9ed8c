"""Reading storyboards that show one picture at a time."""

from itertools import combinations

from ksp_core.scenes.metrics import NODE_HEIGHT, node_width


def front(scene):
    return scene.pictures[scene.front[0]] if scene.front else next(iter(scene.pictures.values()))


def keys(picture, role=None):
    return {node.key for node in picture.nodes if (node.role == role if role else node.lit)}


def assert_drawable(board):
    pictures = {front(scene) for scene in board.scenes}
    for picture in pictures | {one.upright for one in pictures if one.upright}:
        ids = {node.id for node in picture.nodes}
        assert len(ids) == len(picture.nodes)
        assert len({edge.id for edge in picture.edges}) == len(picture.edges)
        assert all({edge.source, edge.target} <= ids for edge in picture.edges)
        for node in picture.nodes:
            assert 0 < node.x < picture.width and 0 < node.y < picture.height
        for one, other in combinations((node for node in picture.nodes if node.label), 2):
            across = abs(one.x - other.x) - (node_width(one.label) + node_width(other.label)) / 2
            assert max(across, abs(one.y - other.y) - NODE_HEIGHT) > -3, (picture.title, one, other)
