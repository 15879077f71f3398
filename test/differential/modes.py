"""Runs one program in several ways, and says whether they agree."""
import os
import re
import resource
import subprocess
import sys
import tempfile
import traceback
from dataclasses import dataclass
from pathlib import Path

import model
from semantics import machine
from semantics.values import SIGNATURE

MODES = ["model", "O0", "O1", "O2", "O3", "executable", "repl"]
SOURCE = "program.stacc"
TIME_LIMIT = 30
# A program that takes more than this from the model may never end, and is set aside.
MODEL_STEPS, MODEL_SECONDS, MODEL_MEMORY, MODEL_OUTPUT = 300_000, 5, 300 << 20, 1 << 20
GAVE_UP = 97
ENVIRONMENT = {**os.environ, "STACC_CHECK_LEAKS": "1", "STACC_VERIFY_IR": "1"}


@dataclass(frozen=True)
class Outcome:
    # None if the time ran out; negative after a signal.
    status: int | None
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


def _be_the_model(folder):
    os.chdir(folder)
    for descriptor, name in (1, "stdout"), (2, "stderr"):
        os.dup2(os.open(name, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), descriptor)
    mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    for kind, limit in [
        (resource.RLIMIT_CPU, MODEL_SECONDS),
        (resource.RLIMIT_AS, mapped + MODEL_MEMORY),
        (resource.RLIMIT_FSIZE, MODEL_OUTPUT),
        (resource.RLIMIT_CORE, 0),
    ]:
        resource.setrlimit(kind, (limit, limit))
    sys.argv = ["model", SOURCE]
    machine.steps_left = MODEL_STEPS
    try:
        return model.main()
    except (machine.OutOfSteps, MemoryError, OSError):
        return GAVE_UP


def _run_model(folder):
    """In a fork, which gives fresh state without starting Python again."""
    sys.stdout.flush()
    child = os.fork()
    if child == 0:
        try:
            os._exit(_be_the_model(folder))
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(2)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    outcome = Outcome(status, *(Path(folder, name).read_bytes() for name in ("stdout", "stderr")))
    shows_message = SIGNATURE.encode() in outcome.stdout + outcome.position
    return None if status < 0 or status == GAVE_UP or shows_message else outcome


def _execute(command, folder, stdin=b""):
    try:
        result = subprocess.run(
            command, cwd=folder, env=ENVIRONMENT, input=stdin, capture_output=True,
            timeout=TIME_LIMIT,
        )
    except subprocess.TimeoutExpired:
        return Outcome(None, b"", b"")
    return Outcome(result.returncode, result.stdout, result.stderr)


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
