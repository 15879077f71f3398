"""count.py TEST COPIES: holds each `CASE:` of the test to a linear cost.

A case is a program that works on `n` items and leaves a true flag. It may copy COPIES items for
each, and allocate once for every ten, or N times more for each if its title ends with
`(allocates N)`. What the runtime does not count, such as probing a dict, would never end at the
larger size if it were quadratic.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SMALL, LARGE = 3000, 500_000
RUNS = [(["stacc", "case.stacc"], SMALL), (["./case"], SMALL), (["./case"], LARGE)]


def fault(code, copies_per_item, allocations_per_item, folder):
    Path(folder, "case.stacc").write_text(f"args first >int 'n :\n{code}\n.\n", encoding="utf-8")
    subprocess.run(["staccc", "case.stacc"], cwd=folder, check=True)
    for command, n in RUNS:
        result = subprocess.run(
            [*command, str(n)], cwd=folder, env={**os.environ, "STACC_STATS": "1"},
            capture_output=True, encoding="utf-8",
        )
        if result.returncode or result.stdout != "-1\n":
            return f"{command[0]} printed {result.stdout}{result.stderr}"
        _, allocations, copies = map(int, re.findall(r"\d+", result.stderr))
        if copies > copies_per_item * n or allocations > (allocations_per_item + 0.1) * n:
            return f"{command[0]} made {copies} copies and {allocations} allocations for {n} items"
    return None


def main():
    _, *pieces = re.split(r"^CASE: (.*)\n", Path(sys.argv[1]).read_text("utf-8"), flags=re.M)
    wrong = 0
    for title, code in zip(pieces[::2], pieces[1::2]):
        allowance = re.search(r"\(allocates (\d+)\)$", title)
        with tempfile.TemporaryDirectory() as folder:
            if text := fault(code, int(sys.argv[2]), int(allowance[1]) if allowance else 0, folder):
                wrong += 1
                print(f"{title}: {text}")
    return int(wrong > 0 or not pieces)


if __name__ == "__main__":
    sys.exit(main())
