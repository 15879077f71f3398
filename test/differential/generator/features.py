"""The parts of the language that came after its first release. A program may do without any."""
import re

# Each one's words, and the letters of its types.
_FEATURES = {
    "records": ("record", "cpevt&"),
    "choosing": ("match cond and-then or-else", ""),
    "containers": ("update update-or pop slice >dict entries format", ""),
    "bytes": (">bytes >text >list zeros read-bytes", "m"),
    "bigs": (">big", "g"),
    "checked": ("checked-integers", ""),
}
ALL_FEATURES = frozenset(_FEATURES)
STRUCTURED_DATA = frozenset({"records", "choosing", "containers", "bytes"})
FEATURE_OF_WORD = {word: name for name, (words, _) in _FEATURES.items() for word in words.split()}


def features_of_types(text):
    return {name for name, (_, letters) in _FEATURES.items() if set(letters) & set(text)}


def _locals(code):
    """What stands between each pair of bars."""
    return re.split(r"(?<!\S)\|(?!\S)", code)[1::2]


def features_of_code(code):
    words = {word.lstrip("'") for word in code.split()}
    has_pattern = any("{" in names.split() for names in _locals(code))
    found = {FEATURE_OF_WORD[word] for word in words & FEATURE_OF_WORD.keys()}
    return found | {"records"} if has_pattern else found


def features_in(program):
    """Those that a whole program uses: a name that it binds for itself does not count."""
    own = {*re.findall(r"'(\S+) :", program), *" ".join(_locals(program)).split()}
    words = [word for word in program.split() if word.lstrip("'") not in own]
    return frozenset(features_of_code(" ".join(words)))
