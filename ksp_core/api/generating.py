"""Making seeded instances."""

from typing import Any

from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.prose import listed
from ksp_core.model.scalars import plain


def generate(
    kind: str,
    *,
    k: int | None = None,
    n: int | None = None,
    seed: int | None = None,
    **parameters: Any,
) -> Instance:
    """Make an instance. The same arguments always give the same one.

    Parameters
    ----------
    kind : str
        "random", "planted", "matching", or any other that `ksp generate --help` lists.
    k : int, optional
        The size of each set.
    n : int, optional
        The size of the instance. For the random kinds it is the number of sets.
    seed : int, default 0
    **parameters
        What only this kind takes: the flags of `ksp generate KIND --help`, with _ for -.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        If there is no such kind or parameter, or a value is out of range.

    Examples
    --------
    >>> generate("random", k=3, n=100, elements=60, seed=1).description
    '100 random 3-sets on 60 elements.'
    """
    from ksp_core.generators.catalog import GENERATORS

    if not isinstance(kind, str) or kind not in GENERATORS:
        kinds = ", ".join(GENERATORS)
        raise InputError(f"There is no generator called {kind}. There are: {kinds}.")
    generator = GENERATORS[kind]
    names = [parameter.name for parameter in generator.parameters]
    names += [parameter.name for parameter in generator.texts]
    given = {"k": k, "n": n, "seed": seed, **parameters}
    chosen = {name: plain(value) for name, value in given.items() if value is not None}
    if "n" in chosen and "n" not in names:
        size = names[1]
        if size in chosen:
            raise InputError(f"For {kind}, n is another name for {size}. Give only one of them.")
        chosen[size] = chosen.pop("n")
    if unknown := [name for name in chosen if name not in names]:
        raise InputError(f"{kind} has no parameter {unknown[0]}. It takes {listed(names, 10)}.")
    return generator.make(**chosen)
