"""The compiler's own time and memory."""
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from . import sources
from .bench import ROOT, Bench, Command
from .figure import Figure, memory_ratio, time_ratio

SHAPES = {
    "many words": (sources.many_words, 2000),
    "long top level": (sources.long_top_level, 2000),
    "large literal": (sources.large_literal, 10_000),
}
# Shapes in which a careless analysis is quadratic.
HARD_SHAPES = {
    "computed table": (sources.table, 1000),
    "many variables": (sources.many_variables, 160),
    "strings under try": (sources.strings_under_try, 40),
    "rebound built-ins": (sources.rebound_builtins, 13),
    "rebound built-ins in a loop": (sources.rebound_builtins_in_loop, 13),
    "long loop body": (sources.long_loop_body, 30),
}
PATIENCE = 20


def compiling(bench: Bench) -> Iterator[Figure]:
    """Compile time"""
    fib = ROOT / "core" / "fib.stacc"
    costs = bench.race(
        {"ours": bench.compile_command(fib), "clang": bench.twin_command(fib.with_suffix(".c"))},
        short=True,
    )
    yield time_ratio("staccc / clang -O2, fib", costs["ours"].seconds, costs["clang"].seconds, 0.6)

    hello = Command([bench.stacc, bench.write("hello.stacc", sources.HELLO)])
    for label, text, limit in [
        ("10,000 lines", sources.many_words(bench.size(2000)), 100),
        ("30 doubling words", sources.doubling_words(30), 10),
        ("wrapping recursion", sources.wrapping_recursion(1000), 10),
    ]:
        program = Command([bench.stacc, bench.write("generated.stacc", text)])
        costs = bench.race({"program": program, "hello": hello})
        seconds = costs["program"].seconds
        yield time_ratio(f"JIT, {label} / hello world", seconds, costs["hello"].seconds, limit)


def _small_and_large(bench: Bench, generate: Callable[[int], str], count: int) -> dict[str, Path]:
    return {
        name: bench.write(f"{name}.stacc", generate(count * factor))
        for name, factor in [("small", 1), ("large", 10)]
    }


def shapes(bench: Bench) -> Iterator[Figure]:
    """Time in staccc for 10 times the source"""
    for shape, (generate, count) in HARD_SHAPES.items():
        files = _small_and_large(bench, generate, 1 if bench.settings.smoke else count)
        commands = {
            name: replace(bench.compile_command(path, "-c"), patience=PATIENCE)
            for name, path in files.items()
        }
        small, large = bench.race(commands).values()
        yield time_ratio(shape, large.seconds, small.seconds, 15)


def growth(bench: Bench) -> Iterator[Figure]:
    """Compile time and memory for 10 times the source"""
    for shape, (generate, count) in SHAPES.items():
        count = count // 4 if bench.settings.quick else count
        files = _small_and_large(bench, generate, bench.size(count))
        tools = {
            "stacc": {name: Command([bench.stacc, path]) for name, path in files.items()},
            "staccc -c": {name: bench.compile_command(path, "-c") for name, path in files.items()},
        }
        for tool, commands in tools.items():
            small, large = bench.race(commands).values()
            yield time_ratio(f"{tool}, {shape}, time", large.seconds, small.seconds, 12)
            yield memory_ratio(f"{tool}, {shape}, memory", large.peak_bytes, small.peak_bytes, 12)
