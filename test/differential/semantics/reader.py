"""From source files to code: lists of (kind, argument, position)."""
import os
import re

from .machine import WORDS
from .values import Error, Ident, Module, wrap

MAX_NESTING = 1000
INT = re.compile(r"[+-]?[0-9]+\Z")
HEX = re.compile(r"0[xX][0-9a-fA-F]{1,16}\Z")
FLOAT = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?\Z")
TOKEN = re.compile(
    r'\s+|--[^\n]*|!(?!\S)[^\n]*|\([^)]*\)?|"(?:\\.|[^"\\])*"?|[][{}]|[^][{}\s]+', re.S
)
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0", "e": "\x1b", "\\": "\\", '"': '"'}
MODULES = {}


def number(text, where=None):
    if HEX.match(text):
        return wrap(int(text, 16))
    if INT.match(text):
        if wrap(int(text)) != int(text):
            raise Error("integer out of range", where)
        return int(text)
    return float(text) if FLOAT.match(text) else None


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
            for name, _ in words:
                if name == "|" or name in "[]{}":
                    break
                names.append(name)
            else:
                name = None
            if name != "|":
                raise Error("unterminated locals", where)
            scope |= set(names)
            code.append(("bind", names, where))
        elif word[0] == "'" and len(word) > 1:
            module.quoted.add(word[1:])
            code.append(("push", Ident(word[1:], module), where))
        elif word in scope:
            code.append(("local", word, where))
        elif word == "import":
            if depth or not code or code[-1][0] != "push" or type(code[-1][1]) is not str:
                raise Error("cannot import: the path must be a literal, at the top level", where)
            other = load(os.path.join(os.path.dirname(module.path), code.pop()[1]), where)
            module.declared.append(other)
            code.append(("import", (module, other), where))
        else:
            module.used.append((word, where))
            kind = "drop" if was_int and word == "drop" else "word"
            code.append((kind, Ident(word, module), where))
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
    module.code = parse(tokens(text, path), module)
    imported = {name for other in module.declared for name in other.quoted if name[0] != "_"}
    known = module.quoted | set(WORDS) | imported
    for word, at in module.used:
        if word not in known:
            raise Error(f"undefined word {word}", at)
    return module
