"""The costs that the language promises."""
from collections.abc import Iterator

from .bench import ROOT, Bench, Command, Cost, read_sizes
from .figure import Figure, memory_ratio, time_ratio

# A linear program needs a fraction of this, and a quadratic one would need hours.
PATIENCE = 6
QUICK_SHARE = 4


def _small_and_large(bench: Bench, folder: str, share: int) -> Iterator[tuple[str, Cost, Cost]]:
    for name, full_size in read_sizes(ROOT / folder).items():
        program = bench.build(ROOT / folder / f"{name}.stacc")
        size = bench.size(full_size // share)
        sizes = str(size), str(size * 10)
        commands = {n: Command([program, n], patience=PATIENCE) for n in sizes}
        small, large = bench.race(commands).values()
        yield name, small, large


def scaling(bench: Bench) -> Iterator[Figure]:
    """Time for 10 times the input"""
    share = QUICK_SHARE if bench.settings.quick else 1
    for name, small, large in _small_and_large(bench, "scaling", share):
        yield time_ratio(name, large.seconds, small.seconds, 12)


def retention(bench: Bench) -> Iterator[Figure]:
    """Peak memory for 10 times the rounds, where each round's memory can go back"""
    for name, small, large in _small_and_large(bench, "retention", 1):
        yield memory_ratio(name, large.peak_bytes, small.peak_bytes, 2)
