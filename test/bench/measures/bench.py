"""Builds programs and measures whole processes."""
import shlex
import statistics
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
C_FLAGS = ["-O2", "-ffp-contract=off", "-fno-math-errno"]
# Enough rounds to steady a process that takes milliseconds.
SHORT_RUNS = 15
# Small enough to finish at once in every program that takes a size.
SMOKE_SIZE = 8

Word = str | Path


class Failure(Exception):
    """A contender failed or gave a wrong answer, so that its time means nothing."""


@dataclass(frozen=True)
class Command:
    words: Sequence[Word]
    stdin: str = ""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: float
    output: str


def execute(command: Command) -> str:
    words = [str(word) for word in command.words]
    try:
        result = subprocess.run(words, input=command.stdin, capture_output=True, encoding="utf-8")
    except OSError as error:
        raise Failure(f"cannot run {words[0]}: {error.strerror}") from None
    if result.returncode:
        raise Failure(f"{shlex.join(words)}: status {result.returncode}\n{result.stderr}")
    return result.stdout


def require_same(name: str, outputs: Mapping[str, str]) -> None:
    if len(set(outputs.values())) != 1:
        raise Failure(f"{name}: the outputs differ: {dict(outputs)}")


class Bench:
    """The tools under test, and a scratch folder. A smoke run makes every size tiny."""

    def __init__(self, bin_dir: Path, scratch: Path, runs: int, smoke: bool) -> None:
        self.stacc = bin_dir / "stacc"
        self.staccc = bin_dir / "staccc"
        self.scratch = scratch
        self.smoke = smoke
        self.runs = 1 if smoke else runs
        self.short_runs = 1 if smoke else runs * SHORT_RUNS
        self._probe = self.build_twin(ROOT / "measures" / "probe.c")

    def size(self, full: int) -> int:
        return SMOKE_SIZE if self.smoke else full

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def built(self, source: Path) -> Path:
        return self.scratch / f"{source.name}.out"

    def compile_command(self, source: Path, *flags: str) -> Command:
        return Command([self.staccc, *flags, source, "-o", self.built(source)])

    def twin_command(self, source: Path) -> Command:
        compiler = "clang-19" if source.suffix == ".c" else "clang++-19"
        return Command([compiler, *C_FLAGS, source, "-o", self.built(source)])

    def build(self, source: Path) -> Path:
        execute(self.compile_command(source))
        return self.built(source)

    def build_twin(self, source: Path) -> Path:
        execute(Command([*self.twin_command(source).words, "-Wl,--as-needed", "-lm"]))
        return self.built(source)

    def race(self, commands: Mapping[str, Command], short: bool = False) -> dict[str, Cost]:
        """The median cost of each command. They take turns, so that noise falls on all alike."""
        rounds = [
            {name: self._measure(command) for name, command in commands.items()}
            for _ in range(self.short_runs if short else self.runs)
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
        report = self.scratch / "report"
        output = execute(Command([self._probe, report, *command.words], command.stdin))
        seconds, peak_bytes = map(float, report.read_text().split())
        return Cost(seconds, peak_bytes, output)
