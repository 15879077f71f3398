"""The cost of doing next to nothing: short scripts, and inputs at the prompt."""
import statistics
import subprocess
import time
from collections.abc import Iterator
from dataclasses import replace

from . import sources
from .bench import ROOT, Bench, Command, Failure, execute, require_same
from .figure import Figure, mean, time_ratio

# The system's own interpreter: one from a version manager starts through a slow script.
PYTHON = "/usr/bin/python3"
EXAMPLES = ROOT.parent / "release" / "Inputs"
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


def scripts(bench: Bench) -> Iterator[Figure]:
    """The released examples with no input, beside `python3 -c pass`"""
    examples = sorted(path for path in EXAMPLES.glob("*.*") if path.suffix != ".txt")
    results = {}
    for example in examples[:1] if bench.settings.smoke else examples:
        # Some answer the lack of input with a complaint.
        first = Command([bench.stacc, example], statuses=(0, 1, 2))
        commands = {"first": first, "later": replace(first, keeps_cache=True)}
        costs = bench.race({**commands, "python": Command([PYTHON, "-c", "pass"])}, short=True)
        require_same(example.name, {run: costs[run].output for run in commands})
        results[example.name] = costs
    for run, limit, mean_limit in ("first", 3, 1.2), ("later", None, 0.5):
        figures = [
            time_ratio(f"{run} run, {name}", costs[run].seconds, costs["python"].seconds, limit)
            for name, costs in results.items()
        ]
        yield from figures
        yield mean(f"{run} run", figures, mean_limit)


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
    """Inputs at the prompt"""
    counts = 1, 2 if bench.settings.smoke else 20
    sessions = {str(n): Command([bench.stacc], sources.calls_of_large_word(n)) for n in counts}
    one, many = bench.race(sessions).values()
    if [len(cost.output.splitlines()) for cost in (one, many)] != list(counts):
        raise Failure(f"the REPL answered the calls of a large word with {many.output!r}")
    yield time_ratio("twenty calls of a large word / one", many.seconds, one.seconds, 2.5)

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
