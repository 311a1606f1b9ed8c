"""A branch read back from a trace or a link. Each of its exchanges is checked."""

from typing import Any

from ksp_core.model.branch import RUN, USER, Branch, Exchange
from ksp_core.model.checker import check_exchange
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import IllegalStep, InputError
from ksp_core.model.instance import Instance
from ksp_core.model.values.json_values import expect, optional, required, set_names, shown

_OWNER = "The branch"


def branch_in(holder: dict[str, Any], instance: Instance, owner: str) -> Branch | None:
    fields = optional(holder, "branch", dict, owner)
    if fields is None:
        return None
    start = set_names(fields, "start", _OWNER)
    instance.require_packing(start, "start of the branch")
    graph, exchanges = ConflictGraph(instance, start), []
    for number, written in enumerate(required(fields, "steps", list, _OWNER), 1):
        exchange = _exchange(written, f"Step {number} of the branch")
        try:
            check_exchange(graph, exchange.add, exchange.remove, may_be_even=exchange.by == USER)
        except IllegalStep as error:
            raise IllegalStep(f"Step {number} of the branch is illegal: {error}.") from error
        graph.apply(exchange)
        exchanges.append(exchange)
    if not exchanges or exchanges[-1].by != USER:
        raise InputError(f"{_OWNER} must end with a step whose “by” is “{USER}”.")
    original_size = required(fields, "original_size", int, _OWNER)
    if not len(start) <= original_size <= len(instance.sets):
        raise InputError(f"{_OWNER}: “original_size” cannot be {shown(original_size)}.")
    return Branch(start, tuple(exchanges), original_size)


def _exchange(written: object, owner: str) -> Exchange:
    fields = expect(written, dict, owner)
    by = required(fields, "by", str, owner)
    if by not in (USER, RUN):
        raise InputError(f"{owner}: “by” is {shown(by)}, neither {USER} nor {RUN}.")
    return Exchange(set_names(fields, "add", owner), set_names(fields, "remove", owner), by)
