"""How near `--deepen` comes to the optimum of the public files."""

import math
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks.tools import Row, deepened, public_optima, shuffled_file

_SECONDS, _LARGE = 1, 100


def measure() -> Iterator[Row]:
    optima = public_optima()
    instances = {file: shuffled_file(file, 0) for file in optima}
    sizes = {file: len(deepened(instances[file], _SECONDS).packing) for file in optima}
    # Many files are tiny tests of a format, and would flatter the mean.
    large = [file for file in optima if len(instances[file].sets) >= _LARGE]
    for files, which in ((list(optima), "public files"), (large, f"of {_LARGE} sets or more")):
        share = mean(sizes[file] / optima[file] for file in files)
        shown = math.floor(share * 10_000) / 10_000  # never rounded up to 100%
        short = [
            f"{Path(file).name} {sizes[file]:,} of {optima[file]:,}"
            for file in files
            if sizes[file] < optima[file]
        ]
        yield (
            f"`--deepen`, {_SECONDS} s a file: the {len(files)} {which}",
            f"mean {shown:.2%} of the optimum; short: {', '.join(short) or 'none'}",
        )
