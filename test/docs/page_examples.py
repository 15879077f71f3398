"""page_examples.py ROOT PAGE...: runs the pages' fenced examples, as test/README.md describes."""
import re
import subprocess
import sys
import tempfile
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

import all_modes

FENCE = re.compile(r"^( *)```(\w*) *(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)
EXTENSIONS = {
    "stacc": "stacc", "stacklang": "stacklang", "zorth": "zorth", "sofun": "fun", "slang": "slang",
}


@dataclass
class Block:
    line: int
    tag: str
    file: str
    text: str
    # The `input`, `output` and `error` blocks that follow it.
    parts: dict = field(default_factory=dict)


def read_blocks(page):
    text, blocks = page.read_text(encoding="utf-8"), []
    for match in FENCE.finditer(text):
        _, tag, file, body = match.groups()
        line = text.count("\n", 0, match.start()) + 1
        if tag not in ("input", "output", "error"):
            blocks.append(Block(line, tag, file, textwrap.dedent(body)))
        elif blocks and blocks[-1].tag in EXTENSIONS and not blocks[-1].file:
            blocks[-1].parts[tag] = textwrap.dedent(body)
        else:
            sys.exit(f"{page}:{line}: this `{tag}` block follows no program")
    return blocks


def same(shown, printed):
    """A page cannot show spaces at the end of a line, or a missing last newline."""
    return re.split(r" *\n", shown.rstrip()) == re.split(r" *\n", printed.rstrip())


def program_fault(block, folder):
    parts = block.parts
    name, status = f"example.{EXTENSIONS[block.tag]}", int("error" in parts)
    result = all_modes.run(folder, name, block.text, status, parts.get("input", ""))
    right = (
        result.returncode == 0
        and same(parts.get("output", result.stdout), result.stdout)
        and result.stderr.startswith(parts.get("error", "").rstrip())
    )
    return None if right else f"the program printed:\n{result.stdout}{result.stderr}"


def session_fault(block, folder):
    _, *pieces = re.split(r"^\$ (.*)\n", block.text, flags=re.MULTILINE)
    for command, shown in zip(pieces[::2], pieces[1::2]):
        printed = subprocess.run(
            ["bash", "-c", command], cwd=folder, input="", encoding="utf-8",
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        ).stdout
        if not same(shown, printed):
            return f"`{command}` printed:\n{printed}"
    return None if pieces else "no line starts with `$ `"


def faults(root, page):
    """For each example on the page, what is wrong with it, or None."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "examples").symlink_to(root / "examples")
        for block in read_blocks(page):
            if block.file:
                Path(folder, block.file).write_text(block.text, encoding="utf-8")
            elif block.tag == "console" or block.tag in EXTENSIONS:
                fault = (session_fault if block.tag == "console" else program_fault)(block, folder)
                yield fault and f"{page}:{block.line}: {fault}"


def main():
    root, *pages = map(Path, sys.argv[1:])
    verdicts = [fault for page in pages for fault in faults(root, page)]
    wrong = list(filter(None, verdicts))
    print(*wrong, f"{len(verdicts)} examples, {len(wrong)} wrong", sep="\n")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
