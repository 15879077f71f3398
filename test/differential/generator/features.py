"""The parts of the language that came after its first release. A program may do without any."""
import re

# Each one's words, and the letters of its types.
_FEATURES = {
    "records": ("record", "pevt&"),
    "choosing": ("match cond and-then or-else", ""),
    "containers": ("update update-or pop slice >dict entries format", ""),
    "bytes": (">bytes >text >list zeros", "m"),
    "bigs": (">big", "g"),
    "checked": ("checked-integers", ""),
}
ALL_FEATURES = frozenset(_FEATURES)
STRUCTURED_DATA = frozenset({"records", "choosing", "containers", "bytes"})
FEATURE_OF_WORD = {word: name for name, (words, _) in _FEATURES.items() for word in words.split()}


def features_of_types(text):
    return {name for name, (_, letters) in _FEATURES.items() if set(letters) & set(text)}


def features_of_code(code):
    words = {word.lstrip("'") for word in code.split()}
    has_pattern = any("{" in names.split() for names in code.split("|")[1::2])
    found = {FEATURE_OF_WORD[word] for word in words & FEATURE_OF_WORD.keys()}
    return found | {"records"} if has_pattern else found


def features_in(program):
    """Those that a whole program uses: a name that it binds for itself does not count."""
    own = set(re.findall(r"'(\S+) :", program))
    words = [word for word in program.split() if word.lstrip("'") not in own]
    return frozenset(features_of_code(" ".join(words)))
