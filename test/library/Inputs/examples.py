"""examples.py PAGE: writes the examples of docs/library.md as programs in the working folder.

MODULE.stacc has those of one module, all.stacc imports these, and expected is what it should print.
"""
import re
import sys
from pathlib import Path

programs: dict[str, str] = {}
expected, seen = "", set()
for line in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines():
    if heading := re.fullmatch(r"## std/(\w+)", line):
        module = heading[1]
        programs[module] = f'"std/{module}" import\n'
    elif row := re.fullmatch(r"\| `(\S+)` \| `\(.* -- .*\)` \| \S.* \| `(.+)` \| `(.+)` \|",
                             line.replace("`( --", "`(  --")):
        word, example, output = (cell.replace("\\|", "|") for cell in row.groups())
        assert word not in seen, f"two modules have {word}"
        assert {word, f"'{word}"} & set(example.split()), f"the example of {word} does not use it"
        seen.add(word)
        programs[module] += f'"# {word}" . {example}\n'
        expected += f"# {word}\n" + output.replace("`<br>`", "\n") + "\n"
    else:
        assert not (programs and line.startswith("| `")), f"a word is not fully described: {line}"

for module, program in programs.items():
    Path(f"{module}.stacc").write_text(program, encoding="utf-8")
Path("all.stacc").write_text("".join(f'"{m}.stacc" import\n' for m in programs), encoding="utf-8")
Path("expected").write_text(expected, encoding="utf-8")
print(len(seen), "examples")
