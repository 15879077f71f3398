"""Formats random sources, and checks what must hold of every result."""
import pathlib
import random
import re
import subprocess
import sys

TOKEN = re.compile(r'--.*|!(?=\s).*|"(?:\\.|[^"\\])*"|\([^)]*\)|[][{}]|[^][{}\s]+')
ATOMS = ["dup", "1", "22", "'name :", "a-rather-long-word", '"a  b"', '"two\n lines"', "漢字",
         "2 drop",
         "( a  -- b )", "| a b |", "-- note\n", "! note\n", "[!]", '"' + "x" * 97 + '"']
GAPS = [" "] * 24 + ["  ", "   ", "\t", "\u00a0"]


def code(rng, breaks, depth=0):
    parts = []
    for _ in range(rng.randrange(8 if depth else 40)):
        if depth < 4 and rng.random() < 0.2:
            opener, closer = rng.choice(["[]", "{}"])
            parts.append(opener + code(rng, breaks, depth + 1) + closer)
        else:
            parts.append(rng.choice(ATOMS))
        parts.append(rng.choice(GAPS + breaks))
    return "".join(parts)


def tokens(text):
    """Each token, and whether it starts a line."""
    end = 0
    for match in TOKEN.finditer(text):
        yield match[0].rstrip(), end == 0 or "\n" in text[end:match.start()]
        end = match.end()


def main(stacc, folder, count):
    rng = random.Random(1)
    sources = {pathlib.Path(folder, f"{i}.stacc"): code(rng, ["\n", " \n\n\n  "] * (i % 4))
               for i in range(int(count))}
    for path, text in sources.items():
        path.write_text(text, encoding="utf-8")
    subprocess.run([stacc, "--format", *sources], check=True)
    subprocess.run([stacc, "--format", "--check", *sources], check=True)
    for path, text in sources.items():
        result = path.read_text(encoding="utf-8")
        for (old, broke), (new, breaks) in zip(tokens(text), tokens(result), strict=True):
            assert old == new and breaks >= broke, f"{path}: {old!r} became {new!r}"
        for line in result.splitlines():
            assert line == line.rstrip() and "\t" not in line, f"{path}: {line!r}"
            assert len(line) <= 100 or "xxx" in line or "note" in line, f"{path}: {line!r}"


main(*sys.argv[1:])
