"""The cost of doing next to nothing: hello world, and one input at the prompt."""
import statistics
import subprocess
import time
from collections.abc import Iterator

from . import sources
from .bench import Bench, Command, Failure, execute, require_same
from .figure import Figure, time_ratio

# The system's own interpreter: one from a version manager starts through a slow script.
PYTHON = "/usr/bin/python3"
TIMED_INPUTS = 200
EARLIER_INPUTS = 5000
# "No slower", with room for noise.
SLOWDOWN_LIMIT = 1.2


def startup(bench: Bench) -> Iterator[Figure]:
    """Hello world"""
    source = bench.write("hello.stacc", sources.HELLO)
    program = bench.build(source)
    commands = {
        "JIT": Command([bench.stacc, source]),
        "executable": Command([program]),
        "C": Command([bench.build_twin(bench.write("hello.c", sources.HELLO_IN_C))]),
        "python": Command([PYTHON, "-c", "pass"]),
    }
    costs = bench.race(commands, short=True)
    python = costs.pop("python")
    require_same("hello world", {name: cost.output for name, cost in costs.items()})
    yield time_ratio("JIT / python3 -c pass", costs["JIT"].seconds, python.seconds, 1.0)
    yield time_ratio("executable / C", costs["executable"].seconds, costs["C"].seconds, 1.3)
    execute(Command(["strip", program]))
    yield Figure("executable, stripped, in KB", program.stat().st_size / 1000, 400)


def _ask(prompt: "subprocess.Popen[str]", code: str, answer: int) -> float:
    """The seconds from typing an input to reading what it prints."""
    assert prompt.stdin and prompt.stdout
    start = time.perf_counter()
    print(code, file=prompt.stdin, flush=True)
    reply = prompt.stdout.readline()
    seconds = time.perf_counter() - start
    if reply != f"{answer}\n":
        raise Failure(f"the REPL answered {code!r} with {reply!r}")
    return seconds


def _simple_input(prompt: "subprocess.Popen[str]", count: int) -> float:
    return statistics.median(_ask(prompt, f"{i} base + .", i + 100) for i in range(count))


def repl(bench: Bench) -> Iterator[Figure]:
    """One input at the prompt"""
    command = Command([bench.stacc, bench.write("hello.stacc", sources.HELLO)])
    hello = bench.race({"hello": command}, short=True)["hello"]
    pipe = subprocess.PIPE
    with subprocess.Popen([bench.stacc], stdin=pipe, stdout=pipe, text=True) as prompt:
        _ask(prompt, "100 'base : base .", 100)
        early = _simple_input(prompt, bench.size(TIMED_INPUTS))
        for i in range(bench.size(EARLIER_INPUTS)):
            _ask(prompt, f"[ {i} + ] 'word{i} : 1 word{i} .", i + 1)
        late = _simple_input(prompt, bench.size(TIMED_INPUTS))
    yield time_ratio("simple input / hello world", early, hello.seconds, 0.25)
    yield time_ratio("the same after 5,000 inputs / before", late, early, SLOWDOWN_LIMIT)
