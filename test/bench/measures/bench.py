"""Builds programs and measures whole processes."""
import math
import os
import shlex
import shutil
import signal
import statistics
import subprocess
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
C_FLAGS = ["-O2", "-ffp-contract=off", "-fno-math-errno"]
# A process that takes milliseconds gets this many times the rounds, to steady it.
SHORT_RUNS = 7
# Small enough to finish at once in every program that takes a size.
SMOKE_SIZE = 7
TIME_LIMIT = 300
# The probe's status after it has stopped a command.
OUT_OF_TIME = 128 + signal.SIGALRM

Word = str | Path


class Failure(Exception):
    """A contender failed or gave a wrong answer, so that its time means nothing."""


@dataclass(frozen=True)
class Command:
    words: Sequence[Word]
    stdin: str = ""
    statuses: Collection[int] = (0,)
    # The JIT's cache is emptied before each command, unless it asks for what the last one left.
    keeps_cache: bool = False
    # After this many seconds the command is stopped, and its cost is infinite.
    patience: int | None = None

    def on_one_core(self) -> "Command":
        core = min(os.sched_getaffinity(0))
        return replace(self, words=["taskset", "--cpu-list", str(core), *self.words])


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: float
    output: str


@dataclass(frozen=True)
class Settings:
    runs: int
    # Time on the CPU, in place of time on the clock.
    cpu: bool
    # No interpreters, and a smaller input where only growth is measured.
    quick: bool
    # Every size is tiny.
    smoke: bool


def execute(command: Command) -> "subprocess.CompletedProcess[str]":
    words = [str(word) for word in command.words]
    try:
        result = subprocess.run(words, input=command.stdin, capture_output=True, encoding="utf-8")
    except OSError as error:
        raise Failure(f"cannot run {words[0]}: {error.strerror}") from None
    if result.returncode not in command.statuses:
        raise Failure(f"{shlex.join(words)}: status {result.returncode}\n{result.stderr}")
    return result


def require_same(name: str, outputs: Mapping[str, str]) -> None:
    if len(set(outputs.values())) != 1:
        beginnings = {contender: output[:400] for contender, output in outputs.items()}
        raise Failure(f"{name}: the outputs differ: {beginnings}")


def read_sizes(folder: Path) -> dict[str, int]:
    lines = (folder / "sizes.txt").read_text().splitlines()
    return {name: int(size) for name, size in map(str.split, lines)}


class Bench:
    """The tools under test, and a scratch folder."""

    def __init__(self, bin_dir: Path, scratch: Path, settings: Settings) -> None:
        self.stacc = bin_dir / "stacc"
        self.staccc = bin_dir / "staccc"
        self.scratch = scratch
        self.settings = settings
        self._cache = scratch / "cache"
        self._twins: set[Path] = set()
        os.environ["XDG_CACHE_HOME"] = str(self._cache)
        os.environ.pop("STACC_NO_CACHE", None)
        self._probe = self.build_twin(ROOT / "measures" / "probe.c")

    def size(self, full: int) -> int:
        return SMOKE_SIZE if self.settings.smoke else full

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def built(self, source: Path) -> Path:
        return self.scratch / f"{source.parent.name}-{source.name}.out"

    def compile_command(self, source: Path, *flags: str) -> Command:
        return Command([self.staccc, *flags, source, "-o", self.built(source)])

    def twin_command(self, source: Path) -> Command:
        compiler = "clang-19" if source.suffix == ".c" else "clang++-19"
        return Command([compiler, *C_FLAGS, source, "-o", self.built(source)])

    def build(self, source: Path) -> Path:
        execute(self.compile_command(source))
        return self.built(source)

    def build_twin(self, source: Path) -> Path:
        if source not in self._twins:
            execute(Command([*self.twin_command(source).words, "-Wl,--as-needed", "-lm"]))
            self._twins.add(source)
        return self.built(source)

    def race(self, commands: Mapping[str, Command], short: bool = False) -> dict[str, Cost]:
        """The median cost of each command. They take turns, so that noise falls on all alike."""
        count = 1 if self.settings.smoke else self.settings.runs * (SHORT_RUNS if short else 1)
        rounds = [
            {name: self._measure(command) for name, command in commands.items()}
            for _ in range(count)
        ]
        return {
            name: Cost(
                statistics.median(costs[name].seconds for costs in rounds),
                statistics.median(costs[name].peak_bytes for costs in rounds),
                rounds[-1][name].output,
            )
            for name in commands
        }

    def _measure(self, command: Command) -> Cost:
        if not command.keeps_cache:
            shutil.rmtree(self._cache, ignore_errors=True)
        report = self.scratch / "report"
        words = [self._probe, report, str(command.patience or TIME_LIMIT), *command.words]
        statuses = [*command.statuses, *([OUT_OF_TIME] if command.patience else [])]
        result = execute(replace(command, words=words, statuses=statuses))
        if result.returncode == OUT_OF_TIME:
            return Cost(math.inf, math.inf, "")
        on_clock, on_cpu, peak_bytes = map(float, report.read_text().split())
        return Cost(on_cpu if self.settings.cpu else on_clock, peak_bytes, result.stdout)
