"""acceptance.py STACC FILE.cases...: pipes each case that should succeed into the REPL."""
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

RUNNER = Path(__file__).parents[2] / "conformance" / "run"
read_cases = runpy.run_path(str(RUNNER))["read_cases"]


def fault(stacc, case):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in case["files"].items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text(text, encoding="utf-8")
        result = subprocess.run(
            [stacc], cwd=folder, input=case["files"][case["main"]].encode(), capture_output=True
        )
    printed = result.stdout.decode(errors="replace").rstrip("\n")
    wanted = case.get("stdout", "").rstrip("\n")
    if (result.returncode, printed) != (int(case.get("exit", 0)), wanted):
        return f"{case['name']}: {result}"
    return None


def main():
    stacc, *paths = sys.argv[1:]
    cases = [
        case for path in paths for case in read_cases(Path(path))
        if not case.keys() & {"error", "stdin", "args"}
    ]
    wrong = list(filter(None, (fault(stacc, case) for case in cases)))
    print(*wrong, f"{len(cases)} cases, {len(wrong)} wrong", sep="\n")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
