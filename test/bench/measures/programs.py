"""Whole programs beside their twins."""
import functools
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .bench import ROOT, Bench, Command, Cost, Failure, read_sizes, require_same
from .figure import Figure, mean, memory_ratio, time_ratio

# Each suite, and the folder that holds its twins and its sizes.txt.
SUITES = {
    "tasks": "tasks",
    "rewritten": "tasks",
    "core": "core",
    "varied": "varied",
    "fields": "fields",
    "holdout": "holdout",
    "siblings": "siblings",
}
SOURCES = [".stacc", ".zorth", ".fun", ".stacklang"]
INTERPRETERS = {"luajit": ".lua", "gforth-fast": ".fs"}
ONE_CORE = "JIT on one core"
# The compiler merges its calls, so that it would flatter any mean.
OUTSIDE_MEANS = {"fib"}
# The most time that an executable may take beside C, by its language.
SIBLING_LIMITS = {".zorth": 1.5, ".fun": 2.0, ".stacklang": 10.0}


@dataclass(frozen=True)
class Program:
    suite: str
    name: str

    @property
    def source(self) -> Path:
        return self._file(self.suite, SOURCES)

    def twin(self, *suffixes: str) -> Path:
        return self._file(SUITES[self.suite], suffixes)

    def has_twin(self, suffix: str) -> bool:
        return (ROOT / SUITES[self.suite] / f"{self.name}{suffix}").exists()

    def _file(self, folder: str, suffixes: Sequence[str]) -> Path:
        for suffix in suffixes:
            if (path := ROOT / folder / f"{self.name}{suffix}").exists():
                return path
        raise Failure(f"{folder}/{self.name} has no file that ends in {' or '.join(suffixes)}")


@dataclass(frozen=True)
class Ratio:
    """A contender's time beside its baseline's, and the targets for that."""

    ours: str
    theirs: str
    limit: float | None = None
    mean_limit: float | None = None
    own_limits: Mapping[str, float] = field(default_factory=dict)


def sizes(suite: str) -> dict[str, int]:
    return read_sizes(ROOT / SUITES[suite])


def _chosen(suite: str, only: Collection[str] = ()) -> list[Program]:
    return [Program(suite, name) for name in sizes(suite) if not only or name in only]


@functools.cache
def _command(bench: Bench, program: Program, contender: str) -> Command | None:
    size = str(bench.size(sizes(program.suite)[program.name]))
    if contender in INTERPRETERS:
        suffix = INTERPRETERS[contender]
        if bench.settings.quick or bench.settings.smoke or not program.has_twin(suffix):
            return None
        return Command([contender, program.twin(suffix), size])
    if contender == "C":
        return Command([bench.build_twin(program.twin(".c", ".cpp")), size])
    if contender == "executable":
        return Command([bench.build(program.source), size], stdin=size)
    jit = Command([bench.stacc, program.source, size])
    return jit.on_one_core() if contender == ONE_CORE else jit


@functools.cache
def _known_costs(bench: Bench, program: Program) -> dict[str, Cost]:
    """What has been measured so far. Groups share it, so that nothing runs twice."""
    return {}


def _costs(bench: Bench, program: Program, contenders: Sequence[str]) -> dict[str, Cost]:
    costs = _known_costs(bench, program)
    commands = {name: _command(bench, program, name) for name in contenders if name not in costs}
    costs |= bench.race({name: command for name, command in commands.items() if command})
    require_same(program.name, {contender: cost.output for contender, cost in costs.items()})
    return costs


def _compare(bench: Bench, programs: list[Program], *ratios: Ratio) -> Iterator[Figure]:
    contenders = [name for ratio in ratios for name in (ratio.theirs, ratio.ours)]
    one_suite = len({program.suite for program in programs}) == 1
    for ratio in ratios:
        title, counted = f"{ratio.ours} / {ratio.theirs}", []
        for program in programs:
            costs = _costs(bench, program, contenders)
            if ratio.theirs not in costs:
                continue
            label = f"{title}, {'' if one_suite else program.suite + '/'}{program.name}"
            limit = ratio.own_limits.get(program.name, ratio.limit)
            ours, theirs = costs[ratio.ours].seconds, costs[ratio.theirs].seconds
            figure = time_ratio(label, ours, theirs, limit)
            counted += [] if program.name in OUTSIDE_MEANS else [figure]
            yield figure
        if len(counted) > 1:
            yield mean(title, counted, ratio.mean_limit)


def _peaks(bench: Bench, programs: list[Program], limit: float | None) -> Iterator[Figure]:
    for program in programs:
        costs = _costs(bench, program, ["C", "executable"])
        ours, theirs = costs["executable"].peak_bytes, costs["C"].peak_bytes
        yield memory_ratio(f"peak memory / C, {program.name}", ours, theirs, limit)


def tasks(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """Twelve tasks from public suites, beside C. Their mean is the headline"""
    programs = _chosen("tasks", only)
    yield from _compare(bench, programs, Ratio("executable", "C", 2.5, 1.3, {"richards": 5}))
    yield from _peaks(bench, programs, None)


def rewritten(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """The same tasks with records and bytes, beside C"""
    programs = _chosen("rewritten", only)
    yield from _compare(bench, programs, Ratio("executable", "C", 1.5, 0.95))
    yield from _peaks(bench, programs, 2)


def core(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """Ten small programs beside C, LuaJIT and gforth"""
    programs = _chosen("core", only)
    rivals = Ratio("JIT", "luajit", 1.15, 0.5), Ratio("JIT", "gforth-fast")
    yield from _compare(bench, programs, Ratio("executable", "C", 1.5, 1.0), *rivals)
    yield from _peaks(bench, programs, 3)


def varied(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """Programs in other styles, beside C"""
    ratios = Ratio("executable", "C", 1.3, 1.1), Ratio("JIT", "C")
    return _compare(bench, _chosen("varied", only), *ratios)


def fields(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """More tasks from public suites, and programs from many fields, beside C"""
    return _compare(bench, _chosen("fields", only), Ratio("executable", "C", None, 1.2))


def holdout(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """Programs that the compiler was not tuned on, beside C"""
    return _compare(bench, _chosen("holdout", only), Ratio("executable", "C", None, 1.2))


def siblings(bench: Bench, only: Collection[str] = ()) -> Iterator[Figure]:
    """The other languages, beside C"""
    for program in _chosen("siblings", only):
        ratio = Ratio("executable", "C", SIBLING_LIMITS[program.source.suffix])
        yield from _compare(bench, [program], ratio)


def jit(bench: Bench) -> Iterator[Figure]:
    """The JIT with an empty cache, beside the executable"""
    suites = [_chosen(suite) for suite in ("tasks", "core", "varied")]
    programs = [p for suite in suites for p in (suite[:1] if bench.settings.smoke else suite)]
    ratios = Ratio("JIT", "executable", 1.5, 1.1), Ratio(ONE_CORE, "executable", None, 1.3)
    return _compare(bench, programs, *ratios)
