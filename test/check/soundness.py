"""soundness.py FROM TO: `stacc --check` reports no error in code that the model runs.

Each seed grows a program from random pieces, with no regard for types, and keeps a piece only if
the program still runs to its end. An error may then lie only where that run never came.
"""
import contextlib
import io
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from semantics import machine, reader, words
from semantics.values import Block, Thrown

ATTEMPTS, STEPS = 150, 2000
NAMES = ["f", "g", "h", "x", "inc"]
LITERALS = '0, 1, 2, -1, 1.5, "", "ab", "list", { }, { 1 2 }, { "a" 1 }, dict'.split(",")
LITERALS += """1 "a" two, { 1 } one, none, 1 >big, "a" >bytes, { { 1 "a" } }, 'a, 'b""".split(",")
RECORDS = "{ 'a 'b } 'two record { 'a } 'one record { } 'none record\n"
COMMON = "dup drop swap over rot + len = < not type depth first append call".split()
# The first two kinds could take all the memory, and the rest reach outside the program.
LEFT_OUT = {
    "iota", "range", "fill", "zeros", "pow", "shl", "read-line", "read-all", "read-file",
    "read-bytes", "write-file", "append-file", "exists", "args", "getenv", "exit", "now", "rand",
    "warn",
}
PLAIN = sorted(set(machine.WORDS) - LEFT_OUT)
FORMS = """
    @ | @ call | @ @ if | @ when | @ unless | dup @ @ if | dup type "list" = @ @ if | depth @ when
    | @ dip | @ keep | @ curry | @ @ compose | @ @ try | @ @ while | 2 @ times | 0 2 @ for | @ times
    | @ each | @ map | @ filter | @ reduce | @ reduce1 | @ scan | @ any | @ sort-by | { # }
    | @ '$ : | @ '$ : | '$ : | '$ | $ | $ | $ | $ | $ | ¦ x ¦ | ¦ x h ¦
    | two | one | .a | .b | 'a swap set | dup one? @ @ if | dup 'b has @ when | ¦ { x h } ¦
    | ¦ { x } ¦ | { 'two @ 'one @ } match | { 'none @ 'one @ 1 @ @ } match | { @ @ } cond
    | { "ab" @ 'a @ @ } match | { @ @ @ } cond | @ and-then | @ or-else | 0 @ update | 'a @ update
    | 'a 0 @ update-or
""".split("|")
# Only some programs hold a record's name as data, since that changes what `match` is known to do.
RECORD_NAMES = ["'one", "{ 'two 'none } first", "dict 0 'one set 0 at"]
# What `map` and its like ask of their code is not asked over an empty sequence.
ABOUT_A_RESULT = "error: (the code given to|`(filter|any|all)` expects an integer)"
APPLIED = " ran its code"


def piece(rng, depth=0):
    def series():
        return " ".join(piece(rng, depth + 1) for _ in range(rng.randrange(4)))

    def fill(hole):
        if hole[0] == "$":
            return rng.choice(NAMES)
        return series() if hole[0] == "#" else f"[ {series()} ]"

    choices = rng.choices([LITERALS, COMMON, PLAIN, FORMS], [3, 3, 2, 6 / (depth + 1)])[0]
    return re.sub("[@#$]", fill, rng.choice(choices).strip()).replace("¦", "|")


class Watched(list):
    """Code that notes the place of each word as the model comes to it."""

    def __init__(self, code, reached):
        super().__init__(
            (kind, Watched(arg, reached) if kind in ("block", "list") else arg, where)
            for kind, arg, where in code
        )
        self.reached = reached

    def __iter__(self):
        for word in super().__iter__():
            self.reached.append(":".join(map(str, word[2])))
            yield word


def places_reached(path):
    """None unless the program runs to its end."""
    reached = []

    def apply(*operands):
        place = reached[-1]
        result = machine.apply(*operands)
        reached.extend([place + APPLIED, place])
        return result

    words.apply = apply
    reader.MODULES.clear()
    machine.stack, machine.steps_left = [], STEPS
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            machine.run(Block(Watched(reader.load(str(path)).code, reached), {}))
    except (Thrown, machine.OutOfSteps, RecursionError):
        return None
    return set(reached)


def grow(seed, path):
    rng, text, reached = random.Random(seed), RECORDS, set()
    for _ in range(ATTEMPTS):
        start = rng.choice(RECORD_NAMES) + " " if seed % 4 == 0 and rng.random() < 0.2 else ""
        longer = text + start + " ".join(piece(rng) for _ in range(rng.randint(1, 3))) + "\n"
        path.write_text(longer, encoding="utf-8")
        if (places := places_reached(path)) is not None:
            text, reached = longer, places
    path.write_text(text, encoding="utf-8")
    return reached


def main():
    seeds = range(int(sys.argv[1]), int(sys.argv[2]))
    rightful = wrongful = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            path = Path(folder, f"{seed}.stacc")
            reached = grow(seed, path)
            result = subprocess.run(["stacc", "--check", path], capture_output=True, text=True)
            assert result.returncode in (0, 1), (seed, result)
            for message in re.split(r"^(?=.*: (?:error|warning): )", result.stderr, flags=re.M):
                places = re.findall(r"^(.*): (?:error: |note: when it is run)", message, re.M)
                if re.search(ABOUT_A_RESULT, message):
                    places[0] += APPLIED
                if places and reached.issuperset(places):
                    wrongful += 1
                    print(path.read_text(encoding="utf-8"), message, sep="")
                elif places:
                    rightful += 1
    print(f"{len(seeds)} programs: {rightful} errors in code that never ran, {wrongful} elsewhere")


if __name__ == "__main__":
    main()
