"""Integer programs in LP and MPS files, read by HiGHS.

A packing has a variable for each set, and for each element a row which says that at most one of
its sets is chosen. So a variable is the set of the rows that it occurs in.
"""

import math
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ksp_core.formats.format import assemble, with_notes
from ksp_core.formats.lp import instance_in_comments
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.notes import Note
from ksp_core.model.prose import listed
from ksp_core.model.values.cleaning import Entry
from ksp_core.model.values.names import quoted

_NO_PACKING = "so this model is no set packing"
_TOLERANCE = 1e-9


def read_program(text: str, format_name: str) -> Instance:
    if (own := instance_in_comments(text)) is not None:
        return own
    model = _model(text, format_name)
    limits.SETS.check(model.num_col_)
    matrix = model.a_matrix_
    starts, rows, values = list(matrix.start_), list(matrix.index_), list(matrix.value_)
    limits.MEMBERS.check(len(rows))
    row_names = _names(list(model.row_names_), model.num_row_, "row")
    coefficients: dict[int, list[float]] = {}
    for row, value in zip(rows, values, strict=True):
        coefficients.setdefault(row, []).append(value)
    bounds = list(zip(model.row_lower_, model.row_upper_, strict=True))
    for row in sorted(coefficients):
        if fault := _fault(coefficients[row], *bounds[row]):
            raise InputError(f"Row {quoted(row_names[row])} {fault}, {_NO_PACKING}.")
    names = _names(list(model.col_names_), model.num_col_, "x")
    entries = [
        Entry(f"Variable {quoted(name)}", name, [row_names[row] for row in sorted(rows[begin:end])])
        for name, begin, end in zip(names, starts, starts[1:], strict=False)
    ]
    for entry, lower, upper in zip(entries, model.col_lower_, model.col_upper_, strict=True):
        if entry.members and (lower != 0 or upper < 1):
            raise InputError(f"{entry.place} runs from {lower:g} to {upper:g}, {_NO_PACKING}.")
    costs = [cost for cost, entry in zip(model.col_cost_, entries, strict=True) if entry.members]
    instance = assemble(entries, f"{format_name.upper()} model", weighted=len(set(costs)) > 1)
    priced = zip(entries, model.col_cost_, strict=True)
    if free := [quoted(entry.name) for entry, cost in priced if cost and not entry.members]:
        doubt = f"A variable that is in no row has no members, and is not counted: {listed(free)}."
        instance = with_notes(instance, Note("variable-in-no-row", doubt, is_doubt=True))
    return with_notes(instance, *_notes(model, costs, text, format_name))


def _model(text: str, format_name: str) -> Any:
    import highspy

    last = "End" if format_name == "lp" else "ENDATA"
    if not re.search(rf"(?im)(?:^|\s){last}\s*$", text):
        raise InputError(
            f"The model has no line “{last}”. It was cut short, or is in another dialect than "
            "that of CPLEX, Gurobi and HiGHS."
        )
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    try:
        with TemporaryDirectory() as folder:
            path = Path(folder, f"model.{format_name}")
            path.write_text(text + "\n", encoding="utf-8", errors="replace")
            status = solver.readModel(str(path))
    except OSError as error:
        raise InputError(
            f"HiGHS reads a model from a temporary file, which cannot be written: {error.strerror}."
        ) from error
    if status == highspy.HighsStatus.kError:
        raise InputError(f"HiGHS cannot read this as an {format_name.upper()} file.")
    if solver.getHessianNumNz():
        raise InputError(f"The objective is quadratic, {_NO_PACKING}.")
    solver.ensureColwise()
    return solver.getLp()


def _names(names: list[str], count: int, prefix: str) -> list[str]:
    if len(set(filter(None, names))) == count:
        return [re.sub(r"^HiGHS_R(\d+)$", lambda at: f"row{int(at[1]) + 1}", n) for n in names]
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def _fault(values: list[float], lower: float, upper: float) -> str:
    """Why a row does not say "at most one of these", however it is scaled."""
    scale = values[0]
    if any(abs(value / scale - 1) > _TOLERANCE for value in values):
        return "has different coefficients"
    least, most = sorted((lower / scale, upper / scale))
    if least == most:
        return f"asks for exactly {most:g} of its variables, and not for at most 1"
    if least > _TOLERANCE or most == math.inf:
        return f"asks for at least {least:g} of its variables, and not for at most 1"
    if math.floor(most + _TOLERANCE) != 1:
        return f"allows {most:g} of its variables, and not at most 1"
    return ""


def _notes(model: Any, costs: list[float], text: str, format_name: str) -> list[Note]:
    notes: list[Note] = []
    # MPS has no standard way to say "maximize", so PuLP says it in a comment.
    is_max = model.sense_.name == "kMaximize" or re.search(r"(?im)^\*\s*sense:\s*max", text)
    gains = [cost if is_max else -cost for cost in costs]
    if any(gains) and max(gains) <= 0:
        if format_name == "lp":
            raise InputError(f"The objective is best with no variable chosen, {_NO_PACKING}.")
        doubt = "The file does not say that it maximizes. That was assumed."
        notes.append(Note("sense-assumed", doubt, is_doubt=True))
    elif any(gains) and min(gains) <= 0:
        doubt = "The objective gains nothing from some variables. They are sets too."
        notes.append(Note("no-gain", doubt, is_doubt=True))
    if {kind.name for kind in model.integrality_} != {"kInteger"}:
        notes.append(
            Note("fractions", "The model allows fractions. Here a set is either chosen or not.")
        )
    return notes
