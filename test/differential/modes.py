"""Runs one program in several ways, and says whether they agree."""
import contextlib
import io
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import model
from semantics import machine
from semantics.values import SIGNATURE

MODES = ["model", "O0", "O1", "O2", "O3", "executable", "repl"]
SOURCE = "program.stacc"
CPU_SECONDS = 30
# A program that takes more than this from the model may never end, and is set aside.
MODEL_STEPS, MODEL_SECONDS, MODEL_MEMORY, MODEL_OUTPUT = 300_000, 5, 300 << 20, 1 << 20
MODEL_FRAMES = 10_000
ENVIRONMENT = {**os.environ, "STACC_CHECK_LEAKS": "1", "STACC_VERIFY_IR": "1"}


@dataclass(frozen=True)
class Outcome:
    # Negative after a signal, such as -9 when the time runs out.
    status: int
    stdout: bytes
    stderr: bytes

    @property
    def position(self):
        """Everything on stderr up to an error's message."""
        return re.split(rb"(?<=: error:)", self.stderr, maxsplit=1)[0]


@dataclass(frozen=True)
class Difference:
    """`aspect` of `mode` is not that of `reference`."""

    reference: str
    mode: str
    aspect: str


def _give_up(*_):
    raise machine.OutOfSteps


@contextlib.contextmanager
def _model_budget():
    mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    machine.steps_left = MODEL_STEPS
    sys.setrecursionlimit(MODEL_FRAMES)
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, MODEL_SECONDS)
    resource.setrlimit(resource.RLIMIT_AS, (mapped + MODEL_MEMORY, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def _run_model(folder):
    """In this process, since a fork costs more than most programs do."""
    out, err = io.StringIO(), io.StringIO()
    try:
        with _model_budget(), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = model.run(os.path.join(folder, SOURCE))
            texts = out.getvalue(), err.getvalue().replace(folder + os.sep, "")
            outcome = Outcome(status, *(text.encode(errors="surrogateescape") for text in texts))
    except (machine.OutOfSteps, MemoryError, RecursionError):
        return None
    shows_message = SIGNATURE.encode() in outcome.stdout + outcome.position
    return None if shows_message or len(outcome.stdout) > MODEL_OUTPUT else outcome


def _execute(command, folder, stdin=b""):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, **pipes) as process:
        # Time on the CPU, so that a busy machine makes no difference.
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        stdout, stderr = process.communicate(stdin)
    return Outcome(process.returncode, stdout, stderr)


def _run_compiled(mode, bin_dir, folder):
    if mode == "repl":
        return _execute([bin_dir / "stacc"], folder, Path(folder, SOURCE).read_bytes())
    if mode != "executable":
        return _execute([bin_dir / "stacc", f"-{mode}", SOURCE], folder)
    built = _execute([bin_dir / "staccc", SOURCE, "-o", "program"], folder)
    return built if built.status != 0 else _execute(["./program"], folder)


def run_modes(text, modes, bin_dir):
    """Each mode's outcome, the model's included, or None if the program is set aside."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, SOURCE).write_text(text, encoding="utf-8")
        expected = _run_model(folder)
        if expected is None:
            return None
        outcomes = {"model": expected}
        for mode in modes:
            # The REPL carries on after an error, so it agrees only where there is none.
            if mode != "model" and (mode != "repl" or expected.status == 0):
                outcomes[mode] = _run_compiled(mode, bin_dir, folder)
        return outcomes


def first_difference(outcomes, modes):
    present = [mode for mode in modes if mode in outcomes]
    compiled = [mode for mode in present if mode != "model"]
    for mode in present:
        if outcomes[mode].status not in (0, 1):
            return Difference(mode, mode, f"status {outcomes[mode].status}")
    pairs = [(compiled[0], mode, "stderr") for mode in compiled[1:]]
    if "model" in present and compiled:
        pairs.append(("model", compiled[0], "position"))
    for reference, mode, errors in pairs:
        for aspect in "status", "stdout", errors:
            if getattr(outcomes[reference], aspect) != getattr(outcomes[mode], aspect):
                return Difference(reference, mode, aspect)
    return None
