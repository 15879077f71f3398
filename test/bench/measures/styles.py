"""One algorithm, written in several ways."""
from collections.abc import Iterator

from .bench import ROOT, Bench, Command, require_same
from .figure import Figure, time_ratio

FOLDER = ROOT / "styles"
SIZE = 40_000_000


def styles(bench: Bench) -> Iterator[Figure]:
    """One algorithm in several styles, under the JIT"""
    size = str(bench.size(SIZE))
    commands = {"C": Command([bench.build_twin(FOLDER / "twin.c"), size])}
    for source in sorted(FOLDER.glob("*.stacc")):
        commands[source.stem] = Command([bench.stacc, source, size])
    commands["repl"] = Command([bench.stacc], f"{size}\n{(FOLDER / 'repl.input').read_text()}")
    costs = bench.race(commands)
    require_same("styles", {name: cost.output.splitlines()[-1] for name, cost in costs.items()})
    twin = costs.pop("C")
    best = min(cost.seconds for cost in costs.values())
    yield time_ratio("best style / C", best, twin.seconds, None)
    for name, cost in costs.items():
        yield time_ratio(f"{name} / best style", cost.seconds, best, 2)
