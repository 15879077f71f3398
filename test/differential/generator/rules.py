"""Reads the rules in themes/, whose notation ../README.md explains."""
import collections
import re
from dataclasses import dataclass, field
from pathlib import Path

from .features import features_of_code, features_of_types
from .prelude import prelude_for
from .types import parse

# What `^` and the words that start with it stand for, in a rule for every kind of pair.
PAIR_SPELLINGS = [
    {"^1": "0", "^2": "1", "^new": "| $X $Y | { $X $Y }", "^": "*"},
    {"^1": "'fst", "^2": "'snd", "^new": "pair", "^": "&"},
    {"^1": "'fst", "^2": "'snd", "^new": "| $X $Y | dict 'fst $X set 'snd $Y set", "^": "%"},
]
TYPES_IN_CODE = re.compile(r"`(.*?)`|\$\w:(\S+)")


@dataclass(frozen=True)
class Rule:
    inputs: tuple
    outputs: tuple
    code: str
    risky: bool = False
    needs: frozenset = frozenset()

    @staticmethod
    def of(signature, code, risky=False, needs=frozenset()):
        _, inputs, outputs = parse(f"({signature})")[0]
        return Rule(inputs, outputs, code, risky, needs)


@dataclass(eq=False)
class Theme:
    favourite_types: str = ""
    # A program with this theme has these features.
    needs: frozenset = frozenset()
    # Each rule is listed as often as its weight.
    sections: dict = field(default_factory=lambda: collections.defaultdict(list))


def _needs(signature, code):
    types = signature + "".join(map("".join, TYPES_IN_CODE.findall(code)))
    words = TYPES_IN_CODE.sub("", code)
    words = " ".join([*prelude_for(words), words])
    return frozenset(features_of_types(types) | features_of_code(words))


def _spellings(line):
    if "^" not in line.split()[1]:
        return [line]
    return [re.sub(r"\^(new|1|2)?", lambda m: words[m[0]], line) for words in PAIR_SPELLINGS]


def _read_rules(line):
    for spelled in _spellings(line):
        weight, risky, signature, codes = re.fullmatch(r"(\d+)(!?) +(\S+) +(.*)", spelled).groups()
        for code in codes.split(" ; "):
            code = "" if code == "nothing" else code
            rule = Rule.of(signature, code, bool(risky), _needs(signature, code))
            yield from [rule] * int(weight)


def _read_theme(path):
    theme = Theme()
    for line in re.sub(r"\n {4,}", " ", path.read_text("utf-8")).splitlines():
        keyword, _, rest = line.partition(" ")
        if keyword == "types":
            theme.favourite_types = rest
        elif keyword == "needs":
            theme.needs = frozenset(rest.split())
        elif keyword == "==":
            rules = theme.sections[rest]
        elif keyword not in ("", "#"):
            rules += _read_rules(line)
    return theme


THEMES = {p.stem: _read_theme(p) for p in sorted(Path(__file__).with_name("themes").glob("*.txt"))}
# The sections of all themes together.
SECTIONS = collections.defaultdict(list)
for _theme in THEMES.values():
    for _name, _rules in _theme.sections.items():
        SECTIONS[_name] += _rules
