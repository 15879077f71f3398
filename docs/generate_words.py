#!/usr/bin/env python3
"""Prints the word reference: docs/generate_words.py > docs/words.md

Given the name of a sibling language, prints the table of words that ends its page.
"""
import json
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

LIB = Path(__file__).resolve().parent.parent / "lib"
ROW = re.compile(r"^(SECTION|SHUFFLE|INTRINSIC|YIELDING|RUNTIME|WORD)\((.*(?:\n  .*)*)\)$",
                 re.MULTILINE)
INCLUDE = re.compile(r'^#include "lib/(.*)"$', re.MULTILINE)
STRING = re.compile(r'R"\((.*?)\)"|("(?:\\.|[^"\\])*")')

INTRODUCTION = """\
# Built-in words

<!-- Made by docs/generate_words.py from lib/ast/Words.def. Edit that table, not this page. -->

In an effect, `( before -- after )`, the top of the stack is on the right. A `seq` is a list, a
string or bytes, `code` is a block or an ident, a `flag` is an integer of which only 0 is false, and
`...` is whatever the code leaves. The examples run with no arguments and empty input.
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


def read_table(path: Path) -> str:
    """Its text, with that of each table that it includes."""
    return INCLUDE.sub(lambda line: read_table(LIB / line[1]), path.read_text(encoding="utf-8"))


def read_words(language: str = "stacc") -> list[Word]:
    """The words that have a name, in the table's order."""
    words = []
    section = ""
    is_core = language == "stacc"
    path = LIB / ("ast" if is_core else f"frontend/{language}") / "Words.def"
    for macro, arguments in ROW.findall(read_table(path)):
        strings = [json.loads(text) if text else raw for raw, text in STRING.findall(arguments)]
        if macro == "SECTION":
            section = strings[0]
        elif strings[0] and (is_core or macro == "WORD"):
            words.append(Word(section, *strings))
    return words


def cell(code: str) -> str:
    return "<br>".join(f"`{line}`" for line in code.replace("|", "\\|").splitlines())


def table(words: Iterable[Word]) -> str:
    lines = ["| word | effect | meaning | example | prints |", "| --- " * 5 + "|"]
    for word in words:
        cells = [cell(word.name), cell(word.effect), word.help]
        cells += [cell(word.example), cell(word.output)]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def reference() -> str:
    sections = groupby(read_words(), lambda word: word.section)
    return INTRODUCTION + "".join(f"\n## {title}\n\n{table(words)}" for title, words in sections)


if __name__ == "__main__":
    text = table(read_words(sys.argv[1])) if sys.argv[1:] else reference()
    sys.stdout.buffer.write(text.encode())
