"""Whole programs beside their twins. Each folder lists its own in sizes.txt."""
import statistics
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from .bench import ROOT, Bench, Command, Cost, Failure, require_same
from .figure import Figure, memory_ratio, time_ratio

FOLDERS = ["core", "varied", "siblings"]
SOURCES = [".stacc", ".zorth", ".fun", ".stacklang"]
INTERPRETERS = {"luajit": ".lua", "gforth-fast": ".fs"}
# The most time that an executable may take beside C, by its language.
LIMITS = {".stacc": 1.3, ".zorth": 1.5, ".fun": 2.0, ".stacklang": 10.0}
MEMORY_PROGRAMS = ["trees", "quicksort", "wordcount", "pipeline"]


def sizes(folder: str) -> dict[str, int]:
    listing = ROOT / folder / "sizes.txt"
    lines = listing.read_text().splitlines() if listing.exists() else []
    return {name: int(size) for name, size in map(str.split, lines)}


def _chosen(folder: str, only: Collection[str]) -> list[str]:
    return [name for name in sizes(folder) if not only or name in only]


def _file(folder: str, name: str, suffixes: list[str]) -> Path:
    for suffix in suffixes:
        if (path := ROOT / folder / f"{name}{suffix}").exists():
            return path
    raise Failure(f"{folder}/{name} has no file that ends in {' or '.join(suffixes)}")


def _race(bench: Bench, folder: str, name: str, rivals: bool = True) -> dict[str, Cost]:
    source = _file(folder, name, SOURCES)
    size = str(bench.size(sizes(folder)[name]))
    commands = {
        "C": Command([bench.build_twin(_file(folder, name, [".c", ".cpp"])), size]),
        "executable": Command([bench.build(source), size], stdin=size),
    }
    if rivals:
        commands["JIT"] = Command([bench.stacc, source, size])
    for interpreter, suffix in INTERPRETERS.items():
        if rivals and not bench.smoke and source.with_suffix(suffix).exists():
            commands[interpreter] = Command([interpreter, source.with_suffix(suffix), size])
    costs = bench.race(commands)
    require_same(name, {contender: cost.output for contender, cost in costs.items()})
    return costs


# A contender and its baseline, then the limits for one program and for the geometric mean.
Ratios = Mapping[tuple[str, str], tuple[float | None, float | None]]


def _compare(bench: Bench, folder: str, only: Collection[str], ratios: Ratios) -> Iterator[Figure]:
    results = {name: _race(bench, folder, name) for name in _chosen(folder, only)}
    for (ours, theirs), (limit, mean_limit) in ratios.items():
        title = f"{ours} / {theirs}"
        figures = [
            time_ratio(f"{title}, {name}", costs[ours].seconds, costs[theirs].seconds, limit)
            for name, costs in results.items()
            if theirs in costs
        ]
        yield from figures
        if len(figures) > 1:
            mean = statistics.geometric_mean(figure.value for figure in figures)
            yield Figure(f"{title}, geometric mean", mean, mean_limit)


def core(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """Ten programs beside C, LuaJIT and gforth"""
    ratios: Ratios = {
        ("executable", "C"): (1.5, 1.0),
        ("JIT", "luajit"): (1.15, 0.5),
        ("JIT", "gforth-fast"): (None, None),
    }
    return _compare(bench, "core", only, ratios)


def varied(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """Programs in other styles, beside C"""
    ratios: Ratios = {("executable", "C"): (LIMITS[".stacc"], None), ("JIT", "C"): (None, None)}
    return _compare(bench, "varied", only, ratios)


def siblings(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """The other languages, beside C"""
    for name in _chosen("siblings", only):
        costs = _race(bench, "siblings", name, rivals=False)
        limit = LIMITS[_file("siblings", name, SOURCES).suffix]
        seconds = costs["executable"].seconds
        yield time_ratio(f"executable / C, {name}", seconds, costs["C"].seconds, limit)


def memory(bench: Bench) -> Iterator[Figure]:
    """Peak memory beside C"""
    for name in MEMORY_PROGRAMS:
        costs = _race(bench, "core", name, rivals=False)
        peak = costs["executable"].peak_bytes
        yield memory_ratio(f"executable / C, {name}", peak, costs["C"].peak_bytes, 3)
