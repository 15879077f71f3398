"""pairs.py TEST TABLE: checks that each optimisation in TABLE has its pair of cases in TEST.

A case starts with `FIRES name` or `SPARES name: reason`, and ends with a line `-> output`, in which
a space stands for any white space. Its program may use `n`, which is 3, though the compiler
cannot know. One that fires is run with the optimisation switched off too.
"""
import os
import re
import subprocess
import sys
from pathlib import Path

CASE = re.compile(r"^(FIRES|SPARES) ([\w-]+).*\n((?:.+\n)+?)-> (.*)$", re.M)


def fault(name, code, expected, fires, *flags):
    prelude = "args len 3 + | n |\n" if "n" in code.split() else ""
    result = subprocess.run(
        ["stacc", *flags, "-e", prelude + code], stdin=subprocess.DEVNULL, capture_output=True,
        env={**os.environ, "STACC_REPORT_OPTIMIZATIONS": "1"}, encoding="utf-8",
    )
    if result.returncode or result.stdout.split() != expected.split():
        errors = re.sub(r"stacc: optimizations:.*\n", "", result.stderr)
        return f"printed {' '.join(result.stdout.split())} {errors}"
    count = int(dict(re.findall(r"([\w-]+)=(\d+)", result.stderr))[name])
    return None if (count > 0) == fires else f"fired {count} times {' '.join(flags)}"


def main():
    test, table = (Path(path).read_text("utf-8") for path in sys.argv[1:3])
    cases = CASE.findall(test)
    wanted = {(verb, name) for name in re.findall(r'^OPTIMIZATION\(\w+, "(.*?)"', table, re.M)
              for verb in ["FIRES", "SPARES"]}
    faults = [f"{verb} {name}: no such case"
              for verb, name in sorted(wanted - {case[:2] for case in cases})]
    if len(cases) != len(re.findall(r"^(FIRES|SPARES) ", test, re.M)):
        faults.append("a case has no output")
    for verb, name, code, expected in cases:
        text = fault(name, code, expected, verb == "FIRES")
        if verb == "FIRES" and not text:
            text = fault(name, code, expected, False, "--disable", name)
        if text:
            faults.append(f"{verb} {name}: {text}")
    print(*faults, sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
