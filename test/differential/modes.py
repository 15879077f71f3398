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
from dataclasses import dataclass, field
from pathlib import Path

import model
from generator.program import FILE_MARK
from semantics import machine
from semantics.values import SIGNATURE

# A tool, when the JIT moves to optimised code, and the optimisations that are off.
MODE = re.compile(r"(model|O[0-3]|debug|executable|repl|cached)(?:@(\d+\+?|never))?((?:/[a-z-]+)*)")
SOURCE = "program.stacc"
CPU_SECONDS = 30
# On the clock, for a process that waits for ever and so uses no CPU.
DEADLOCK_SECONDS = 120
# A program that takes more than this from the model may never end, and is set aside.
MODEL_STEPS, MODEL_SECONDS, MODEL_MEMORY, MODEL_OUTPUT = 200_000, 3, 200 << 20, 1 << 20
MODEL_FRAMES = 10_000
ENVIRONMENT = {
    **os.environ,
    "STACC_CHECK_LEAKS": "1",
    "STACC_VERIFY_IR": "1",
    "STACC_NO_CACHE": "1",
}
# Only these are asked which optimisations fired: the question would keep the others from tiering.
WHOLE_PROGRAM_TOOLS = {"O0", "O3", "executable"}
REPORT = re.compile(rb"stacc: optimizations:(.*)\n")


@dataclass(frozen=True)
class Outcome:
    # Negative after a signal, such as -9 when the time runs out.
    status: int
    stdout: bytes
    stderr: bytes
    # Whether each optimisation that was on fired.
    fired: dict = field(default_factory=dict)

    @property
    def message(self):
        """Everything on stderr up to an error's notes, which name the calls that were inlined."""
        return re.split(rb"(?m)^\S+: note: ", self.stderr, maxsplit=1)[0]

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


def _execute(command, folder, environment, stdin=b""):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, cwd=folder, env=environment, **pipes) as process:
        # Time on the CPU, so that a busy machine makes no difference.
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        try:
            stdout, stderr = process.communicate(stdin, timeout=DEADLOCK_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            stdout, stderr = process.communicate()
    return subprocess.CompletedProcess(command, process.returncode, stdout, stderr)


def _run_tool(tool, flags, bin_dir, folder, environment):
    if tool == "repl":
        text = Path(folder, SOURCE).read_bytes()
        return _execute([bin_dir / "stacc", *flags], folder, environment, text)
    if tool == "cached":
        environment = {**environment, "XDG_CACHE_HOME": folder}
        del environment["STACC_NO_CACHE"]
        _execute([bin_dir / "stacc", *flags, SOURCE], folder, environment)
        return _execute([bin_dir / "stacc", *flags, SOURCE], folder, environment)
    if tool == "debug":
        return _execute([bin_dir / "stacc", "-g", "-O0", *flags, SOURCE], folder, environment)
    if tool != "executable":
        return _execute([bin_dir / "stacc", f"-{tool}", *flags, SOURCE], folder, environment)
    built = _execute([bin_dir / "staccc", *flags, SOURCE, "-o", "program"], folder, environment)
    if built.returncode:
        return built
    result = _execute(["./program"], folder, environment)
    result.stderr = built.stderr + result.stderr
    return result


def _run_compiled(mode, bin_dir, folder):
    tool, switch, disabled = MODE.fullmatch(mode).groups()
    disabled = disabled.split("/")[1:]
    flags = ["--disable", ",".join(disabled)] if disabled else []
    environment = dict(ENVIRONMENT)
    if switch:
        environment["STACC_SWITCH_AT"] = switch
    if tool in WHOLE_PROGRAM_TOOLS:
        environment["STACC_REPORT_OPTIMIZATIONS"] = "1"
    result = _run_tool(tool, flags, bin_dir, folder, environment)
    fired = {}
    for entry in b" ".join(REPORT.findall(result.stderr)).decode().split():
        name, count = entry.split("=")
        if not {name, "all"} & set(disabled):
            fired[name] = fired.get(name, False) or count != "0"
    return Outcome(result.returncode, result.stdout, REPORT.sub(b"", result.stderr), fired)


def _save(text, folder):
    main, *modules = re.split(rf"^{FILE_MARK} (\S+)\n", text, flags=re.M)
    for name, content in zip([SOURCE, *modules[::2]], [main, *modules[1::2]]):
        Path(folder, name).write_text(content, encoding="utf-8")


def run_modes(text, modes, bin_dir):
    """Each mode's outcome, the model's included, or None if the program is set aside.

    `modes` is given the model's outcome, and names the modes to run.
    """
    with tempfile.TemporaryDirectory() as folder:
        _save(text, folder)
        expected = _run_model(folder)
        if expected is None:
            return None
        outcomes = {"model": expected}
        for mode in modes(expected):
            # The REPL carries on after an error, so it agrees only where there is none.
            if mode != "model" and (expected.status == 0 or not mode.startswith("repl")):
                outcomes[mode] = _run_compiled(mode, bin_dir, folder)
        return outcomes


def first_difference(outcomes, modes):
    present = [mode for mode in modes if mode in outcomes]
    compiled = [mode for mode in present if mode != "model"]
    for mode in present:
        if outcomes[mode].status not in (0, 1):
            return Difference(mode, mode, f"status {outcomes[mode].status}")
    pairs = []
    for mode in compiled[1:]:
        same_switches = MODE.fullmatch(mode)[3] == MODE.fullmatch(compiled[0])[3]
        pairs.append((compiled[0], mode, "stderr" if same_switches else "message"))
    if "model" in present and compiled:
        pairs.append(("model", compiled[0], "position"))
    for reference, mode, errors in pairs:
        for aspect in "status", "stdout", errors:
            if getattr(outcomes[reference], aspect) != getattr(outcomes[mode], aspect):
                return Difference(reference, mode, aspect)
    return None
