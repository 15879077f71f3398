"""Records and words that rules take for granted. A file starts with those that it mentions."""
import re

# Each may use those above it.
_LINES = [
    "args len 'zero :",
    """[ dup type "string" = [ drop "failed" ] when ] 'caught :""",
    "zero [ 0 'unbound : ] when",
    "0 'noted :",
    "{ 'fst 'snd } 'pair record",
    "{ 'x 'y } 'vec record",
    "{ 'n 'items 'name } 'entry record",
    "{ } 'blank record",
    "{ 'radius } 'circle record",
    "{ 'label 'radius 'sides } 'polygon record",
    "{ } 'end record",
    "{ 'head 'rest } 'link record",
    "{ } 'leaf record",
    "{ 'left 'key 'right } 'node record",
    "[ | t x | t node? [ t | { l k r } | x k < [ l x plant k r node ] [ l k r x plant node ] if ]"
    " [ leaf x leaf node ] if ] 'plant :",
    "[ | t x | t len [ x t 1 at < [ { t 0 at x grow t 1 at t 2 at } ]"
    " [ { t 0 at t 1 at t 2 at x grow } ] if ] [ { { } x { } } ] if ] 'grow :",
]


def _names_bound(line):
    *others, name = re.findall(r"'(\S+)", line)
    if line.endswith(" record"):
        return {name, f"{name}?", *(f".{field}" for field in others)}
    return {name}


_NAMES = {line: _names_bound(line) for line in _LINES}


def prelude_for(code):
    words, lines = {word.lstrip("'") for word in code.split()}, []
    for line in reversed(_LINES):
        if _NAMES[line] & words:
            lines.insert(0, line)
            words.update(line.split())
    return lines
