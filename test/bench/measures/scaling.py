"""The costs that the language promises: ten times the input takes about ten times as long."""
from collections.abc import Iterator

from .bench import ROOT, Bench, Command
from .figure import Figure, time_ratio

SIZE = 2_000_000
LIMIT = 12


def scaling(bench: Bench) -> Iterator[Figure]:
    """Time for 10 times the input"""
    size = bench.size(SIZE)
    for source in sorted((ROOT / "scaling").glob("*.stacc")):
        program = bench.build(source)
        costs = bench.race(
            {"small": Command([program, str(size)]), "large": Command([program, str(size * 10)])}
        )
        yield time_ratio(source.stem, costs["large"].seconds, costs["small"].seconds, LIMIT)
