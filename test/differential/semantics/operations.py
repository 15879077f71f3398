"""What the built-in words compute, where that takes more than a line."""
import functools
import math

from .reader import number
from .values import SEQ, Error, Ident, check, equal, need, order, wrap


def key(x):
    check(type(x) in (int, str, Ident, tuple), "expects a key")
    return tuple(map(key, x)) if type(x) is tuple else x


def ieee(f, *args):
    try:
        return f(*map(float, args))
    except ValueError:
        return math.nan
    except OverflowError:
        return math.inf


def arithmetic(f):
    return lambda a, b: wrap(f(a, b)) if type(a) is type(b) is int else f(float(a), float(b))


def add(a, b):
    if type(a) is type(b) and type(a) in SEQ:
        return a + b
    return arithmetic(lambda x, y: x + y)(need(a, "n"), need(b, "n"))


def divide(a, b):
    if type(a) is type(b) is int:
        check(b, "division by zero")
        return wrap(abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1))
    return float(a) / float(b) if b else a * math.copysign(math.inf, b)


def remainder(a, b):
    return wrap(a - divide(a, b) * b) if type(a) is type(b) is int else ieee(math.fmod, a, b)


def quotient(a, b):
    q = divide(a, b)
    return q if type(q) is int else math.modf(q)[1]


def power(a, b):
    if type(a) is type(b) is int and b >= 0:
        return wrap(pow(a, b, 2**64))
    result = math.inf if a == 0 and b < 0 else ieee(math.pow, a, b)
    return math.copysign(result, a) if math.isinf(result) and float(b) % 2 == 1 else result


def integral(f):
    def convert(n):
        check(type(n) is int or -2.0**63 <= n < 2.0**63)
        return n if type(n) is int else f(n)
    return convert


def to_number(x, wanted):
    if type(x) is str:
        x = number(x.strip())
        check(type(x) in (int, wanted), "cannot convert the text to a number")
    return float(need(x, "n")) if wanted is float else integral(int)(need(x, "n"))


def piece(seq, x):
    return need(x, "s") if type(seq) is str else (x,)


def like(seq, items):
    is_text = type(seq) is str and all(type(i) is str for i in items)
    return "".join(items) if is_text else tuple(items)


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
    if type(c) is dict:
        check(key(i) in c, "no such key")
    else:
        check(0 <= need(i, "i") < len(c))
    return c[i]


def put(c, i, x):
    if type(c) is dict:
        return {**c, key(i): x}
    check(len(piece(c, x)) == 1, "expects one character")
    at(c, i)
    return c[:i] + piece(c, x) + c[i + 1:]


def sort(items, keys):
    by_key = functools.cmp_to_key(lambda a, b: order(a[1], b[1]))
    return like(items, [x for x, _ in sorted(zip(items, keys), key=by_key)])


def shift(n):
    check(0 <= n <= 63)
    return n


def find(seq, x):
    if type(seq) is str:
        return seq.find(need(x, "s"))
    return next((i for i, item in enumerate(seq) if equal(item, x)), -1)


def occurrences(seq, x):
    return seq.count(need(x, "s")) if type(seq) is str else sum(equal(item, x) for item in seq)


def remove(table, unwanted):
    key(unwanted)
    return {k: v for k, v in table.items() if k != unwanted}


def character(n):
    check(0 <= n <= 0x10FFFF and not 0xD800 <= n <= 0xDFFF)
    return chr(n)
