"""Shrinks a program for as long as it still shows a fault."""
from generator.program import FILE_MARK
from semantics.reader import TOKEN

CLOSERS = {"[": "]", "{": "}"}
# What a stretch of code may be replaced by.
STAND_INS = [[], ["1"], ["drop"], ["{", "}"], ['"a"']]
LONGEST_STRETCH = 6


def _lines(text):
    """The program's words, by line. No generated string or bracket spans two lines."""
    return [
        [word for word in TOKEN.findall(line) if not word.isspace() and not word.startswith("--")]
        for line in text.splitlines()
    ]


def _text(lines):
    return "".join(" ".join(line) + "\n" for line in lines if line)


def _ends(words, start):
    """Where each whole item from `start` on ends, up to the end of the enclosing brackets."""
    depth, in_locals = 0, words[:start].count("|") % 2 == 1
    if in_locals:
        return [start + 1] if words[start] != "|" else []
    ends = []
    for i in range(start, len(words)):
        depth += (words[i] in CLOSERS) - (words[i] in CLOSERS.values())
        in_locals ^= words[i] == "|"
        if depth < 0:
            break
        if depth == 0 and not in_locals:
            ends.append(i + 1)
    return ends


def _edits(words, start):
    """Shorter versions of a line that differ from `start` on, the shortest first."""
    ends = _ends(words, start)
    for end in sorted({*ends[:LONGEST_STRETCH], *ends[-2:], *ends[7::8]}, reverse=True):
        for stand_in in STAND_INS:
            if len(" ".join(stand_in)) < len(" ".join(words[start:end])):
                yield words[:start] + stand_in + words[end:]
    if ends and words[start] in CLOSERS:
        # The contents alone, in place of the brackets and up to two items after them.
        for end in ends[:3]:
            yield words[:start] + words[start + 1:ends[0] - 1] + words[end:]


def _drop_lines(lines, holds):
    size = max(1, len(lines) // 2)
    while size:
        for start in reversed(range(0, len(lines), size)):
            shorter = lines[:start] + lines[start + size:]
            if holds(shorter):
                lines = shorter
        size //= 2
    return lines


def _shorten_line(lines, index, holds):
    start = 0
    while start < len(lines[index]) and lines[index][0] != FILE_MARK:
        edits = _edits(lines[index], start)
        candidates = (lines[:index] + [line] + lines[index + 1:] for line in edits)
        shorter = next(filter(holds, candidates), None)
        if shorter is None:
            start += 1
        else:
            lines = shorter
    return lines


def reduce(text, shows_fault):
    verdicts = {}

    def holds(lines):
        candidate = _text(lines)
        if candidate not in verdicts:
            verdicts[candidate] = shows_fault(candidate)
        return verdicts[candidate]

    lines, before = _lines(text), None
    if not holds(lines):
        return text
    while before != lines:
        before = lines
        lines = _drop_lines([line for line in lines if line], holds)
        for index in reversed(range(len(lines))):
            lines = _shorten_line(lines, index, holds)
    return _text(lines)
