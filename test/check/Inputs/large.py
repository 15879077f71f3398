"""large.py FOLDER: writes programs that are costly to follow, each with one fault at its end."""
import sys
from pathlib import Path


def chain(first, link, length):
    links = (link.format(before=f"w{n}") + f" 'w{n + 1} :" for n in range(length))
    return "\n".join([f"{first} 'w0 :", *links])


PROGRAMS = {
    "call-chain": chain("[ inc ]", "[ {before} ]", 20_000) + " 1 w20000",
    "deep-stack": "1 " * 50_000 + "2 rand [ ] when " * 10_000,
    "doubling-calls": chain("[ call ]", "[ dup {before} {before} ]", 60) + " [ ] w60",
    "nested-branches": "2 rand [ " * 999 + "] when " * 999,
    "nested-loops": "0 " + "2 [ >str " * 999 + "len ] times " * 999,
    "self-application": "2 rand [ [ dup call ] dup call ] when",
}

folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for name, text in PROGRAMS.items():
    (folder / f"{name}.stacc").write_text(text + '\n"end" sqrt\n')
