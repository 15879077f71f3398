"""The compiler's own time and memory."""
from collections.abc import Iterator

from . import sources
from .bench import ROOT, Bench, Command
from .figure import Figure, memory_ratio, time_ratio

SHAPES = {
    "many words": (sources.many_words, 2000),
    "long top level": (sources.long_top_level, 2000),
    "large literal": (sources.large_literal, 10_000),
}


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


def growth(bench: Bench) -> Iterator[Figure]:
    """Compile time and memory for 10 times the source"""
    for shape, (generate, count) in SHAPES.items():
        files = {
            name: bench.write(f"{name}.stacc", generate(bench.size(count) * factor))
            for name, factor in [("small", 1), ("large", 10)]
        }
        tools = {
            "stacc": {name: Command([bench.stacc, path]) for name, path in files.items()},
            "staccc -c": {name: bench.compile_command(path, "-c") for name, path in files.items()},
        }
        for tool, commands in tools.items():
            small, large = bench.race(commands).values()
            yield time_ratio(f"{tool}, {shape}, time", large.seconds, small.seconds, 12)
            yield memory_ratio(f"{tool}, {shape}, memory", large.peak_bytes, small.peak_bytes, 12)
