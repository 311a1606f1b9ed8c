"""Instances from a networkx graph or a matrix of zeros and ones."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from ksp_core.formats.assembly import Entry, assemble, with_notes
from ksp_core.formats.graphs import graph_instance
from ksp_core.formats.names import checked_name, quoted
from ksp_core.formats.python_members import Spelling
from ksp_core.formats.python_tables import row_names
from ksp_core.formats.python_values import described
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Element, Instance
from ksp_core.model.notes import Note
from ksp_core.model.scalars import plain


def instance_from_graph(graph: Any, sets: str) -> Instance:
    _require_choice(sets, "edges", "triangles")
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"Expected a networkx graph, but got {described(graph)}. "
            "networkx.Graph(pairs) makes one from a list of edges."
        )
    limits.GRAPH_EDGES.check(graph.number_of_edges())
    spelling = Spelling()
    element = {node: spelling.element(node, "A vertex") for node, edges in graph.degree if edges}
    if len(set(map(str, element.values()))) < len(element):
        raise InputError("Two vertices are written alike, one as a number and one as text.")
    edges = [(element[first], element[second]) for first, second in graph.edges()]
    weighted = any("weight" in attributes for *_, attributes in graph.edges(data=True))
    instance = graph_instance(edges, "Graph", weighted, sets)
    if graph.is_directed():
        instance = with_notes(instance, Note("directions", "The edges' directions were ignored."))
    world = instance.world and replace(instance.world, positions=_positions(graph, element))
    return replace(instance, name=str(graph.name), world=world)


def _positions(graph: Any, element: Mapping[Any, Element]) -> dict[str, tuple[float, float]]:
    """The attribute "pos", if every vertex has a point of the plane there. Ours has y downward."""
    try:
        points = np.array([graph.nodes[node]["pos"] for node in element], dtype=float)
    except (KeyError, TypeError, ValueError):
        return {}
    if points.shape != (len(element), 2) or not (abs(points) <= 10**9).all():
        return {}
    names = (checked_name(str(name), "A vertex") for name in element.values())
    return {name: (x, -y) for name, (x, y) in zip(names, points.tolist(), strict=True)}


def instance_from_matrix(matrix: Any, sets: str) -> Instance:
    _require_choice(sets, "rows", "columns")
    if hasattr(matrix, "to_pandas"):
        matrix = matrix.to_pandas()
    ones = _ones(matrix)
    rows, columns = (
        (matrix.index, matrix.columns)
        if isinstance(matrix, pd.DataFrame)
        else map(pd.RangeIndex, ones.shape)
    )
    if sets == "columns":
        ones, rows, columns = ones.T, columns, rows
    if not columns.is_unique:
        twice = columns[columns.duplicated()][0]
        raise InputError(f"Two elements of the matrix are both called {quoted(twice)}.")
    limits.SETS.check(len(rows))
    limits.MEMBERS.check(ones.nnz)
    entries = _entries(ones.tocsr(), rows, columns, sets[:-1].capitalize())
    return assemble(entries, f"Matrix with the sets as its {sets}")


def _ones(matrix: Any) -> Any:
    """The matrix in sparse form, once every entry has proved to be 0, 1 or blank."""
    if not sparse.issparse(matrix):
        try:
            if isinstance(matrix, pd.DataFrame):
                matrix = matrix.to_numpy(dtype=float, na_value=0)
            elif not (isinstance(matrix, np.ndarray) and matrix.dtype.kind in "biu"):
                matrix = np.nan_to_num(np.asarray(matrix, dtype=float), posinf=np.inf)
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(
                "A matrix needs rows of one length, with only 0 and 1 in them. "
                "If a column of a DataFrame holds names, make it the index."
            ) from error
    if matrix.ndim != 2:
        raise InputError(f"A matrix has 2 dimensions, and this has {matrix.ndim}.")
    ones = sparse.coo_array(matrix, copy=True)
    ones.sum_duplicates()
    ones.eliminate_zeros()
    for at in np.flatnonzero(ones.data != 1)[:1]:
        raise InputError(
            f"The matrix has {ones.data[at]:g} at [{ones.row[at]}, {ones.col[at]}], "
            "but it may hold only 0 and 1."
        )
    return ones


def _entries(ones: Any, sets: Any, elements: Any, noun: str) -> Iterator[Entry]:
    spelling = Spelling()
    used = np.unique(ones.indices)
    element = {
        index: spelling.element(label, "An element's label")
        for index, label in zip(used.tolist(), elements[used], strict=True)
    }
    indices, ends = ones.indices.tolist(), ones.indptr.tolist()
    for at, label in enumerate(row_names(sets)):
        members = [element[index] for index in indices[ends[at] : ends[at + 1]]]
        yield Entry(f"{noun} {at}", None if label is None else str(plain(label)), members)


def _require_choice(sets: object, *choices: str) -> None:
    if not isinstance(sets, str) or sets not in choices:
        raise InputError(f'`sets` must be "{choices[0]}" or "{choices[1]}", not {quoted(sets)}.')
