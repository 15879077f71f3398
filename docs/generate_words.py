#!/usr/bin/env python3
"""Prints the word reference: docs/generate_words.py > docs/words.md"""
import json
import re
import sys
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

TABLE = Path(__file__).resolve().parent.parent / "lib" / "ast" / "Words.def"
ROW = re.compile(r"^(SECTION|SHUFFLE|INTRINSIC|RUNTIME)\((.*(?:\n  .*)*)\)$", re.MULTILINE)
STRING = re.compile(r'R"\((.*?)\)"|("(?:\\.|[^"\\])*")')

INTRODUCTION = """\
# Built-in words

<!-- Made by docs/generate_words.py from lib/ast/Words.def. Edit that table, not this page. -->

In an effect, `( before -- after )`, the top of the stack is on the right. A `seq` is a list or a
string, `code` is a block or an ident, a `flag` is an integer of which only 0 is false, and `...` is
whatever the code leaves. The examples run with no arguments and empty input.
[The language](language.md) has the rules that the words share.
"""


@dataclass(frozen=True)
class Word:
    section: str
    name: str
    signature: str
    effect: str
    help: str
    example: str
    output: str


def read_words() -> list[Word]:
    """The words that have a name, in the table's order."""
    words = []
    section = ""
    for macro, arguments in ROW.findall(TABLE.read_text(encoding="utf-8")):
        strings = [json.loads(text) if text else raw for raw, text in STRING.findall(arguments)]
        if macro == "SECTION":
            section = strings[0]
        elif strings[0]:
            words.append(Word(section, *strings))
    return words


def cell(code: str) -> str:
    return "<br>".join(f"`{line}`" for line in code.replace("|", "\\|").splitlines())


def reference() -> str:
    lines = [INTRODUCTION]
    for section, words in groupby(read_words(), lambda word: word.section):
        lines += [f"## {section}\n", "| word | effect | meaning | example | prints |"]
        lines.append("| --- " * 5 + "|")
        for word in words:
            cells = [cell(word.name), cell(word.effect), word.help]
            cells += [cell(word.example), cell(word.output)]
            lines.append(f"| {' | '.join(cells)} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    sys.stdout.buffer.write(reference().encode())
