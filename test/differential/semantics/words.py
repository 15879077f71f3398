"""The built-in words: each is a name, its operands' kinds, and a function.

The function gives None, one value, or a Python list of values.
"""
import functools
import math
import operator
import os
import random
import re
import sys
import time
from functools import partial

from . import machine
from . import numbers as num
from . import operations as op
from .machine import CHECKED_WORDS, WORDS, apart, apply, run, take
from .values import SEQ, Block, Error, Ident, Record, Thrown
from .values import check, equal, need, order, show, table, type_name, wrap


def word(name, kinds, function, gives_code=False, words=WORDS):
    def call():
        result = function(*[need(v, k) for v, k in zip(take(len(kinds)), kinds)])
        if gives_code:
            return result
        for v in [] if result is None else result if type(result) is list else [result]:
            machine.stack.append(-int(v) if type(v) is bool else v)

    words[name] = call


def checkable(name, kinds, function):
    """A word whose function is told whether `checked-integers` holds."""
    word(name, kinds, partial(function, False))
    word(name, kinds, partial(function, True), words=CHECKED_WORDS)


def arithmetic(name, kinds, exact):
    checkable(name, kinds, lambda checked, *xs: num.fitted(exact(*xs), xs, checked))


def bitwise(name, kinds, exact):
    word(name, kinds, lambda *xs: num.fitted(exact(*xs), xs))


def add_numbers(checked, a, b):
    return num.fitted(num.arithmetic(operator.add)(need(a, "n"), need(b, "n")), (a, b), checked)


def add(checked, a, b):
    return a + b if type(a) is type(b) and type(a) in SEQ else add_numbers(checked, a, b)


def divide_with_remainder(checked, *xs):
    return [num.fitted(part(*xs), xs, checked) for part in (num.quotient, num.remainder)]


def shuffle(name, before, after):
    word(name, "x" * len(before), lambda *values: [values[before.index(c)] for c in after])


def each(items, code):
    for x in items:
        machine.stack.append(x)
        run(code)


def times(n, code):
    for _ in range(n):
        run(code)


def loop_while(condition, body):
    while run(condition) or need(take(1)[0], "i"):
        run(body)


def test(code, x):
    return need(apply(code, x), "i") != 0


def scan(seq, accumulator, code):
    results = [accumulator]
    for x in seq:
        results.append(apply(code, results[-1], x))
    return tuple(results)


def match(x, cases):
    for key, code in zip(cases[::2], cases[1::2]):
        if type(x) is Record and type(key) is Ident and key.name == x.name:
            machine.stack.extend(x.values)
            return need(code, "c")
        if equal(key, x):
            return need(code, "c")
    check(len(cases) % 2, "no case")
    machine.stack.append(x)
    return need(cases[-1], "c")


def cond(clauses):
    for condition, body in zip(clauses[::2], clauses[1::2]):
        run(need(condition, "c"))
        if need(take(1)[0], "i"):
            return need(body, "c")
    return need(clauses[-1], "c") if len(clauses) % 2 else None


def attempt(body, handler):
    try:
        return apart(body)
    except Thrown as error:
        if error.fatal:
            raise
        machine.stack.append(error.value)
    return run(handler)


def throw(x):
    raise Thrown(x)


def show_stack():
    print(f"<{len(machine.stack)}>")
    for x in machine.stack:
        if type(x) is Record:
            print(f"{{<{x.name}>}}")
        elif type(x) in (tuple, dict, bytes):
            print(f"{{<{len(x)}-{type_name(x)}>}}")
        else:
            print(show(x, True))


def written(x):
    return op.to_text(x) if type(x) is bytes else show(x)


def read_line():
    line = sys.stdin.readline()
    return [re.sub(r"\r?\n\Z", "", line), bool(line)]


def file(path, mode, text=None):
    try:
        with open(path, mode, encoding="utf-8", errors="surrogateescape", newline="") as f:
            if text is None:
                return f.read()
            f.write(text)
    except (OSError, ValueError) as e:
        raise Error(f"cannot {'read' if text is None else 'write'} {path}: {e}") from None


shuffle("dup", "a", "aa")
shuffle("2dup", "ab", "abab")
shuffle("swap", "ab", "ba")
shuffle("2swap", "abcd", "cdab")
shuffle("over", "ab", "aba")
shuffle("drop", "a", "")
shuffle("rot", "abc", "bca")
shuffle("2drop", "ab", "")
shuffle("nip", "ab", "b")
shuffle("tuck", "ab", "bab")
shuffle("-rot", "abc", "cab")
shuffle("pick", "abc", "abca")
word("depth", "", lambda: len(machine.stack))
word("clear", "", lambda: machine.stack.clear())

word(":", "xy", lambda x, ident: ident.module.names.update({ident.name: x}))
word("call", "c", lambda code: code, gives_code=True)
word("if", "icc", lambda flag, a, b: a if flag else b, gives_code=True)
word("when", "ic", lambda flag, code: code if flag else None, gives_code=True)
word("unless", "ic", lambda flag, code: None if flag else code, gives_code=True)
word("times", "ic", times)
word("for", "iic", lambda start, end, code: each(range(start, end), code))
word("while", "cc", loop_while)
word("dip", "xc", lambda x, code: run(code) or [x])
word("keep", "xc", lambda x, code: each([x], code) or [x])
word("curry", "xc", lambda x, code: Block([("push", x, None), ("code", code, None)], {}))
word("compose", "cc", lambda a, b: Block([("code", a, None), ("code", b, None)], {}))
word("try", "cc", attempt)
word("throw", "x", throw)
word("match", "xl", match, gives_code=True)
word("cond", "l", cond, gives_code=True)
word("and-then", "ic", lambda flag, code: code if flag else machine.stack.append(0), True)
word("or-else", "ic", lambda flag, code: machine.stack.append(-1) if flag else code, True)

checkable("+", "xx", add)
arithmetic("-", "nn", num.arithmetic(operator.sub))
arithmetic("*", "nn", num.arithmetic(operator.mul))
arithmetic("/", "nn", num.divide)
arithmetic("%", "nn", num.remainder)
checkable("divmod", "nn", divide_with_remainder)
arithmetic("mod", "ww", lambda a, b: check(b, "division by zero") or a % b)
arithmetic("pow", "nn", num.power)
arithmetic("inc", "n", lambda n: n + 1)
arithmetic("dec", "n", lambda n: n - 1)
arithmetic("neg", "n", operator.neg)
arithmetic("abs", "n", abs)
word("min", "xx", lambda a, b: b if order(b, a) < 0 else a)
word("max", "xx", lambda a, b: b if order(a, b) < 0 else a)
for name in "sqrt", "sin", "cos", "tan", "arcsin", "arccos", "arctan", "exp":
    word(name, "n", partial(num.ieee, getattr(math, name.replace("arc", "a"))))
word("ln", "n", lambda n: num.ieee(math.log, n) if n else -math.inf)
word("floor", "n", num.integral(math.floor))
word("ceil", "n", num.integral(math.ceil))
word("round", "n", num.integral(lambda x: int(x) + int(math.modf(x)[0] * 2)))

bitwise("bitand", "ww", operator.and_)
bitwise("bitor", "ww", operator.or_)
bitwise("bitxor", "ww", operator.xor)
bitwise("bitnot", "w", operator.invert)
bitwise("shl", "wi", num.shift_left)
bitwise("shr", "wi", lambda a, n: a >> num.shift_count(a, n))
word("ushr", "ii", lambda a, n: wrap(a % 2**64 >> num.shift_count(a, n)))

word("true", "", lambda: True)
word("false", "", lambda: False)
word("and", "ii", lambda a, b: bool(a and b))
word("or", "ii", lambda a, b: bool(a or b))
word("xor", "ii", lambda a, b: bool(a) != bool(b))
word("not", "i", operator.not_)
word("=", "xx", equal)
word("!=", "xx", lambda a, b: not equal(a, b))
word("<", "xx", lambda a, b: order(a, b) < 0)
word("<=", "xx", lambda a, b: order(a, b) <= 0)
word(">", "xx", lambda a, b: order(a, b) > 0)
word(">=", "xx", lambda a, b: order(a, b) >= 0)

word(">int", "x", num.as_integer)
word(">float", "x", num.as_float)
word(">big", "x", num.as_big)
word(">str", "x", show)
word(">bytes", "x", op.to_bytes)
word(">text", "b", op.to_text)
word(">list", "q", tuple)
word("fixed", "ni", num.fixed)
word("format", "ls", op.fill_in)
word("type", "x", type_name)
word("ord", "s", lambda s: check(len(s) == 1, "expects one character") or ord(s))
word("chr", "i", op.character)

word("len", "k", len)
word("at", "kx", op.at)
word("set", "kxx", op.put)
word("update", "kxc", lambda c, k, code: op.put(c, k, apply(code, op.at(c, k))))
word("pop", "q", lambda s: [s[:-1], op.filled(s)[-1]])
word("append", "qx", lambda s, x: s + op.piece(s, x))
word("prepend", "qx", lambda s, x: op.piece(s, x) + s)
word("insert", "qix", op.insert)
word("first", "q", lambda s: op.filled(s)[0])
word("last", "q", lambda s: op.filled(s)[-1])
word("take", "qi", lambda s, n: s[:op.count(n)])
word("skip", "qi", lambda s, n: s[op.count(n):])
word("slice", "qii", lambda s, start, end: s[:op.count(end)][op.count(start):])
word("zeros", "i", lambda n: bytes(op.size(op.count(n))))
word("iota", "i", lambda n: tuple(range(1, op.size(op.count(n)) + 1)))
word("range", "ii", lambda start, end: tuple(range(start, start + op.size(end - start))))
word("fill", "ix", lambda n, x: (x,) * op.size(op.count(n)))
word("reverse", "q", lambda s: s[::-1])
word("sort", "q", lambda s: op.sort(s, s))
checkable("sum", "a", lambda checked, s: functools.reduce(partial(add_numbers, checked), s, 0))
word("zip", "qq", lambda a, b: tuple(zip(a, b)))
word("find", "qx", op.find)
word("count", "qx", op.occurrences)

word("each", "qc", each)
word("map", "qc", lambda s, code: op.mapped(s, [apply(code, x) for x in s]))
word("filter", "qc", lambda s, code: op.like(s, [x for x in s if test(code, x)]))
word("reduce", "qxc", lambda s, x, code: scan(s, x, code)[-1])
word("reduce1", "qc", lambda s, code: scan(s[1:], op.filled(s)[0], code)[-1])
word("scan", "qxc", scan)
word("scan1", "qc", lambda s, code: scan(s[1:], s[0], code) if s else ())
word("any", "qc", lambda s, code: any(test(code, x) for x in s))
word("all", "qc", lambda s, code: all(test(code, x) for x in s))
word("sort-by", "ac", lambda s, code: op.sort(s, [apply(code, x) for x in s]))

word("upper", "s", lambda s: "".join(c.upper() if len(c.upper()) == 1 else c for c in s))
word("lower", "s", lambda s: "".join(c.lower()[0] for c in s))
word("split", "ss", lambda s, separator: tuple(s.split(op.filled(separator))))
word("join", "ls", lambda s, separator: separator.join(map(show, s)))
word("lines", "s", lambda s: tuple(re.split(r"\r?\n", re.sub(r"\r?\n\Z", "", s))) if s else ())
word("words", "s", lambda s: tuple(s.split()))
word("trim", "s", str.strip)
word("replace", "sss", lambda s, old, new: s.replace(op.filled(old), new))

word("dict", "", dict)
word("has", "rx", lambda d, k: op.key(k) in table(d))
word("at-or", "dxx", lambda d, k, default: d.get(op.key(k), default))
word("update-or", "dxxc", lambda d, k, x, code: op.put(d, k, apply(code, d.get(op.key(k), x))))
word("remove", "dx", op.remove)
word("keys", "r", lambda d: tuple(table(d)))
word("values", "r", lambda d: tuple(table(d).values()))
word("entries", "d", lambda d: tuple(d.items()))
word(">dict", "l", op.to_dict)

word(".", "x", lambda x: print(show(x)))
word("write", "x", lambda x: print(written(x), end=""))
word("cr", "", print)
word("warn", "x", lambda x: print(show(x), file=sys.stderr))
word("S.", "", show_stack)
word("read-line", "", read_line)
word("read-all", "", lambda: sys.stdin.read())
word("read-file", "s", lambda path: file(path, "r"))
word("read-bytes", "s", lambda path: op.to_bytes(file(path, "r")))
word("write-file", "ts", lambda x, path: file(path, "w", written(x)))
word("append-file", "ts", lambda x, path: file(path, "a", written(x)))
word("exists", "s", os.path.exists)

word("args", "", lambda: machine.arguments)
word("getenv", "s", lambda name: os.environ.get(name, ""))
word("exit", "i", lambda n: check(0 <= n <= 255) or sys.exit(n))
word("now", "", time.time)
word("rand", "i", lambda n: check(n > 0) or random.randrange(n))
word("seed", "i", random.seed)
