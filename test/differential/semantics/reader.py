"""From source files to code: lists of (kind, argument, position)."""
import os
import re

from . import records
from .machine import WORDS
from .numbers import number
from .values import Error, Ident, Module

MAX_NESTING = 1000
TOKEN = re.compile(
    r'\s+|--[^\n]*|!(?!\S)[^\n]*|\([^)]*\)?|"(?:\\.|[^"\\])*"?|[][{}]|[^][{}\s]+', re.S
)
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0", "e": "\x1b", "\\": "\\", '"': '"'}
MODULES = {}


def unescape(text):
    def one(m):
        return chr(int(m[1], 16)) if m[1] else ESCAPES.get(m[2], m[0])
    return re.sub(r"\\u\{([0-9a-fA-F]{1,6})\}|\\(.)", one, text, flags=re.S)


def tokens(text, path):
    line, start = 1, 0
    for m in TOKEN.finditer(re.sub(r"\A#![^\n]*", "", text)):
        word, where = m[0], (path, line, m.start() - start + 1)
        if "\n" in word:
            line, start = line + word.count("\n"), m.start() + word.rindex("\n") + 1
        if word[0] == "(" and word[-1] != ")":
            raise Error("unterminated comment", where)
        if word[0] == '"' and not re.fullmatch(r'"(?:\\.|[^"\\])*"', word, re.S):
            raise Error("unterminated string", where)
        if not (word[0].isspace() or word[0] == "(" or re.match(r"--|!(\s|\Z)", word)):
            yield word, where


def pattern(words, closer, names, opened):
    """Names, and for each pair of braces among them a pattern and its position."""
    parts = []
    for word, where in words:
        if word == closer:
            return parts
        if word in "[]}|":
            break
        parts.append((pattern(words, "}", names, opened), where) if word == "{" else word)
        names += [] if word == "{" else [word]
    raise Error("unterminated locals", opened)


def is_free(word, module):
    """A declaration counts only where its word would otherwise be undefined."""
    return word not in module.quoted and not any(word in m.quoted for m in module.imports)


def parse(words, module, scope=frozenset(), opener=None, depth=0):
    code, after_int = [], False
    for word, where in words:
        was_int, after_int = after_int, False
        n = number(word, where)
        if n is not None:
            code.append(("push", n, where))
            after_int = type(n) is int
        elif word[0] == '"':
            code.append(("push", unescape(word[1:-1]), where))
        elif word in "[{":
            if depth == MAX_NESTING:
                raise Error("brackets nest too deep", where)
            inner = parse(words, module, scope, (word, where), depth + 1)
            code.append(("block" if word == "[" else "list", inner, where))
        elif word in "]}":
            if not opener or opener[0] + word not in ("[]", "{}"):
                raise Error(f"unmatched {word}", where)
            return code
        elif word == "|":
            names = []
            code.append(("bind", pattern(words, "|", names, where), where))
            scope |= set(names)
        elif word[0] == "'" and len(word) > 1:
            code.append(("push", Ident(word[1:], module, module.checked), where))
        elif word in scope:
            code.append(("local", word, where))
        elif word == "import":
            if depth or not code or code[-1][0] != "push" or type(code[-1][1]) is not str:
                raise Error("cannot import: the path must be a literal, at the top level", where)
            other = load(os.path.join(os.path.dirname(module.path), code.pop()[1]), where)
            module.imports.insert(0, other)
            code.append(("import", other, where))
        elif word == "record" and not depth and is_free(word, module):
            code[-2:] = [("primitive", records.declare(code[-2:], module, where), where)]
        elif word == "checked-integers" and not depth and is_free(word, module):
            module.checked = True
        else:
            module.used.append((word, where))
            kind = "drop" if was_int and word == "drop" else "word"
            code.append((kind, Ident(word, module, module.checked), where))
    if opener:
        raise Error(f"unterminated {opener[0]}", opener[1])
    return code


def load(path, where=None):
    key = os.path.realpath(path)
    if key in MODULES:
        if MODULES[key].code is None:
            raise Error(f"cannot import {path}: cycle", where)
        return MODULES[key]
    try:
        with open(path, encoding="utf-8-sig") as f:
            text = f.read()
    except OSError as e:
        raise Error(f"cannot import {path}: {e.strerror}", where) from None
    module = MODULES[key] = Module(path)
    words = list(tokens(text, path))
    module.quoted = {word[1:] for word, _ in words if word[0] == "'"}
    module.bound = {a[1:] for (a, _), (b, _) in zip(words, words[1:]) if a[0] == "'" and b == ":"}
    module.code = parse(iter(words), module)
    imported = {name for other in module.imports for name in other.quoted if name[0] != "_"}
    known = module.quoted | set(WORDS) | imported
    for word, at in module.used:
        if word not in known:
            raise Error(f"undefined word {word}", at)
    return module
