"""Big integers, checked integers and calls of C."""
from collections.abc import Iterator, Mapping
from pathlib import Path

from .bench import C_FLAGS, ROOT, Bench, Command, Word, execute, read_sizes, require_same
from .figure import Figure, mean, time_ratio
from .programs import OUTSIDE_MEANS

FOLDER = ROOT / "numbers"


def _compile_c(source: Path, output: Path, *flags: Word) -> Path:
    execute(Command(["clang-19", *C_FLAGS, source, "-o", output, *flags]))
    return output


def _race(
    bench: Bench, name: str, size: int, executables: Mapping[str, Path], limit: float | None
) -> Figure:
    """The first executable's time beside the second's."""
    argument = str(bench.size(size))
    costs = bench.race({title: Command([path, argument]) for title, path in executables.items()})
    require_same(name, {title: cost.output for title, cost in costs.items()})
    ours, theirs = (costs[title].seconds for title in executables)
    return time_ratio(f"{' / '.join(executables)}, {name}", ours, theirs, limit)


def _beside_c(bench: Bench, name: str, source: Path, library: Word, limit: float) -> Figure:
    twin = _compile_c(FOLDER / f"{name}.c", bench.scratch / f"{name}.out", library)
    executables = {"executable": bench.build(source), "C": twin}
    return _race(bench, name, read_sizes(FOLDER)[name], executables, limit)


def bigs(bench: Bench) -> Iterator[Figure]:
    """Digits of pi, beside C with GMP"""
    yield _beside_c(bench, "pidigits", FOLDER / "pidigits.stacc", "-lgmp", 1.3)


def foreign(bench: Bench) -> Iterator[Figure]:
    """Calls of a shared library, beside C's own"""
    library = _compile_c(FOLDER / "callee.c", bench.scratch / "libcallee.so", "-shared", "-fPIC")
    for name in "call-integers", "call-floats":
        text = (FOLDER / f"{name}.stacc").read_text().replace("./libcallee.so", str(library))
        yield _beside_c(bench, name, bench.write(f"{name}.stacc", text), library, 1.2)


def checked(bench: Bench) -> Iterator[Figure]:
    """The programs of `core` under `checked-integers`, beside themselves"""
    sizes = list(read_sizes(ROOT / "core").items())
    counted = []
    for name, size in sizes[:2] if bench.settings.smoke else sizes:
        plain = ROOT / "core" / f"{name}.stacc"
        source = bench.write(f"checked-{name}.stacc", "checked-integers\n" + plain.read_text())
        executables = {"checked": bench.build(source), "unchecked": bench.build(plain)}
        figure = _race(bench, name, size, executables, None)
        counted += [] if name in OUTSIDE_MEANS else [figure]
        yield figure
    yield mean("checked / unchecked", counted, 1.15)
