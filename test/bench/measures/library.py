"""The library's readers beside Python's, on generated files."""
import json
import random
from collections.abc import Iterator
from pathlib import Path

from .bench import ROOT, Bench, Command, require_same
from .figure import Figure, time_ratio
from .startup import PYTHON

FOLDER = ROOT / "library"
JSON_BYTES = 50_000_000
LOG_BYTES = 100_000_000
# A file repeats this many different entries.
ENTRIES = 2000
WORDS = ["alpha", "request", "timeout", "café", "cache", "user", "connection", 'said "no"']
PATTERNS = {
    "a word": r"ERROR \w+",
    "an address": r"\b\d{1,3}(?:\.\d{1,3}){3}\b",
    "a choice": r"(?i)timeout|refused|took \d{4} ms",
}


def _user(chance: random.Random) -> str:
    return json.dumps({
        "id": chance.randrange(10**9),
        "name": " ".join(chance.choices(WORDS, k=2)),
        "is_active": chance.random() < 0.5,
        "manager": None,
        "position": {"latitude": chance.uniform(-90, 90), "height": round(chance.random(), 2)},
        "tags": chance.choices(WORDS, k=chance.randrange(5)),
        "scores": [chance.randrange(1000) for _ in range(6)],
    })


def _log_line(chance: random.Random) -> str:
    level = chance.choices(["INFO", "WARN", "ERROR"], [16, 3, 1])[0]
    address = ".".join(str(chance.randrange(256)) for _ in range(4))
    message = " ".join(chance.choices(WORDS, k=4))
    time = f"2024-03-{chance.randint(1, 28):02}T{chance.randrange(24):02}:00:00Z"
    return f"{time} {level} {message} from {address} took {chance.randrange(1200)} ms"


def _repeated(entries: list[str], separator: str, size: int) -> str:
    block = separator.join(entries)
    return separator.join([block] * (size // len(block) + 1))


def _race(bench: Bench, label: str, name: str, *arguments: str | Path) -> Figure:
    costs = bench.race({
        "executable": Command([bench.build(FOLDER / f"{name}.stacc"), *arguments]),
        "python": Command([PYTHON, FOLDER / f"{name}.py", *arguments]),
    })
    require_same(name, {contender: cost.output for contender, cost in costs.items()})
    return time_ratio(label, costs["executable"].seconds, costs["python"].seconds, 1.0)


def library(bench: Bench) -> Iterator[Figure]:
    """50 MB of JSON and a log of 100 MB, beside Python's `json` and `re`"""
    chance = random.Random(1)
    users = _repeated([_user(chance) for _ in range(ENTRIES)], ",\n", bench.size(JSON_BYTES))
    yield _race(bench, "parsing JSON", "parse-json", bench.write("users.json", f"[{users}]"))
    lines = _repeated([_log_line(chance) for _ in range(ENTRIES)], "\n", bench.size(LOG_BYTES))
    log = bench.write("server.log", lines)
    for title, pattern in PATTERNS.items():
        yield _race(bench, f"counting matches, {title}", "count-matches", log, pattern)
