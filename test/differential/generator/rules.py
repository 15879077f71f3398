"""Reads rules.txt."""
import re
from dataclasses import dataclass
from pathlib import Path

from .types import parse


@dataclass(frozen=True)
class Rule:
    inputs: tuple
    outputs: tuple
    code: str
    risky: bool = False

    @staticmethod
    def of(signature, code, risky=False):
        _, inputs, outputs = parse(f"({signature})")[0]
        return Rule(inputs, outputs, code, risky)


def _read_sections():
    sections = {}
    text = re.sub(r"\n {4,}", " ", Path(__file__).with_name("rules.txt").read_text("utf-8"))
    for line in text.splitlines():
        if line.startswith("== "):
            rules = sections[line[3:]] = []
        elif line and not line.startswith("#"):
            weight, risky, signature, codes = re.fullmatch(r"(\d+)(!?) +(\S+) +(.*)", line).groups()
            for code in codes.split(" ; "):
                rules += [Rule.of(signature, code, bool(risky))] * int(weight)
    return sections


# Each rule is listed as often as its weight.
SECTIONS = _read_sections()
