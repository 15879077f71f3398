"""What the words for containers and text compute, where that takes more than a line."""
import functools
import re
from dataclasses import replace

from .values import NUM, SEQ, WHOLE, Error, Ident, Record
from .values import check, equal, need, show, sort_order, table


def key(x):
    check(type(x) in (*WHOLE, *SEQ, Ident, Record), "expects a key")
    for part in x.values if type(x) is Record else x if type(x) is tuple else ():
        key(part)
    return x


def byte(x):
    check(0 <= need(x, "i") <= 255)
    return x


def piece(seq, x):
    """What `x` adds to the sequence."""
    return need(x, "s") if type(seq) is str else bytes([byte(x)]) if type(seq) is bytes else (x,)


def mapped(seq, items):
    is_text = type(seq) is str and all(type(i) is str for i in items)
    return "".join(items) if is_text else tuple(items)


def like(seq, items):
    """Some of the sequence's own items, as a sequence of its type."""
    return bytes(items) if type(seq) is bytes else mapped(seq, items)


def count(n):
    check(n >= 0)
    return n


def size(n):
    if n > 2**32:
        raise Error("out of memory", fatal=True)
    return n


def filled(seq):
    check(len(seq), "empty")
    return seq


def insert(seq, i, x):
    x = piece(seq, x)
    check(0 <= i <= len(seq))
    return seq[:i] + x + seq[i:]


def at(c, i):
    if type(c) in SEQ:
        check(0 <= need(i, "i") < len(c))
        return c[i]
    check(key(i) in table(c), "no such key")
    return table(c)[i]


def put(c, i, x):
    if type(c) is dict:
        return {**c, key(i): x}
    if type(c) is Record:
        at(c, i)
        return replace(c, values=tuple({**table(c), i: x}.values()))
    check(len(piece(c, x)) == 1, "expects one character")
    at(c, i)
    return c[:i] + piece(c, x) + c[i + 1:]


def sort(items, keys):
    by_key = functools.cmp_to_key(lambda a, b: sort_order(a[1], b[1]))
    return like(items, [x for x, _ in sorted(zip(items, keys), key=by_key)])


def find(seq, x):
    if type(seq) is str:
        return seq.find(need(x, "s"))
    return next((i for i, item in enumerate(seq) if equal(item, x)), -1)


def occurrences(seq, x):
    return seq.count(need(x, "s")) if type(seq) is str else sum(equal(item, x) for item in seq)


def remove(entries, unwanted):
    key(unwanted)
    return {k: v for k, v in entries.items() if k != unwanted}


def to_dict(items):
    check(len(items) % 2 == 0, "expects keys and values in pairs")
    return dict(zip(map(key, items[::2]), items[1::2]))


def to_bytes(x):
    if type(x) is str:
        return x.encode(errors="surrogateescape")
    return bytes(map(byte, need(x, "a")))


def to_text(data):
    return data.decode(errors="surrogateescape")


def fill_in(items, template):
    left = list(items)

    def one(match):
        if match[0] in ("{{", "}}"):
            return match[0][0]
        check(len(match[0]) > 1 and left, "cannot format")
        x = left.pop(0)
        try:
            return format(x if match[1] and type(x) in NUM else show(x), match[1] or "")
        except (ValueError, OverflowError):
            raise Error("cannot format") from None

    text = re.sub(r"{{|}}|{(?::([^{}]*))?}|[{}]", one, template)
    check(not left, "cannot format")
    return text


def character(n):
    check(0 <= n <= 0x10FFFF and not 0xD800 <= n <= 0xDFFF)
    return chr(n)
