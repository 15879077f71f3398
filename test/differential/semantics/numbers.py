"""Arithmetic, and numbers as text. A whole result is exact here, and `fitted` gives it its type."""
import math
import re

from . import machine
from .values import NUM, WHOLE, Big, Error, check, need, to_float, wrap

INT = re.compile(r"[+-]?[0-9]+\Z")
HEX = re.compile(r"0[xX][0-9a-fA-F]{1,16}\Z")
FLOAT = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?\Z")
MAX_BITS = 2**32


def number(text, where=None):
    if HEX.match(text):
        return wrap(int(text, 16))
    if INT.match(text):
        if wrap(int(text)) != int(text):
            raise Error("integer out of range", where)
        return int(text)
    return float(text) if FLOAT.match(text) else None


def big(n):
    machine.spend(n.bit_length() // 8)
    return Big(n)


def fitted(result, operands, checked=False):
    """A big if an operand is one. Otherwise an integer, which wraps unless that is checked."""
    if type(result) is float:
        return result
    if Big in map(type, operands):
        return big(result)
    check(not checked or wrap(result) == result, "integer overflow")
    return wrap(int(result))


def room_for(bits):
    if bits > MAX_BITS:
        raise Error("out of memory", fatal=True)
    machine.spend(bits // 8)


def are_whole(*numbers):
    return all(type(n) in WHOLE for n in numbers)


def ieee(f, *args):
    try:
        return f(*map(to_float, args))
    except ValueError:
        return math.nan
    except OverflowError:
        return math.inf


def arithmetic(f):
    return lambda a, b: f(a, b) if are_whole(a, b) else f(to_float(a), to_float(b))


def divide(a, b):
    if are_whole(a, b):
        check(b, "division by zero")
        return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    return to_float(a) / to_float(b) if b else to_float(a) * math.copysign(math.inf, b)


def remainder(a, b):
    return a - divide(a, b) * b if are_whole(a, b) else ieee(math.fmod, a, b)


def quotient(a, b):
    q = divide(a, b)
    return q if are_whole(q) else math.modf(q)[1]


def power(a, b):
    check(type(b) is not Big, "expects an exponent that is no big")
    if are_whole(a, b) and b >= 0:
        if type(a) is Big:
            room_for((abs(a).bit_length() - 1) * b)
        elif abs(a) > 1 and b > 64:
            # Too large for an integer, as the true power is, and with the same low bits.
            return pow(a, b, 2**64) + 2**64
        return a**b
    result = math.inf if a == 0 and b < 0 else ieee(math.pow, a, b)
    odd = float(b) % 2 == 1
    return math.copysign(result, to_float(a)) if math.isinf(result) and odd else result


def shift_count(a, n):
    check(0 <= n and (n <= 63 or type(a) is Big))
    return n


def shift_left(a, n):
    room_for(a and shift_count(a, n) + a.bit_length())
    return a << shift_count(a, n)


def integral(f):
    def convert(n):
        check(are_whole(n) or -2.0**63 <= n < 2.0**63)
        return n if are_whole(n) else f(n)
    return convert


def as_integer(x):
    if type(x) is str:
        x = number(x.strip())
        check(type(x) is int, "cannot convert the text to an integer")
    x = int(integral(int)(need(x, "n")))
    check(wrap(x) == x)
    return x


def as_float(x):
    if type(x) is str:
        x = int(x) if INT.match(x.strip()) else number(x.strip())
        check(type(x) in NUM, "cannot convert the text to a float")
    return to_float(need(x, "n"))


def as_big(x):
    if type(x) is str:
        x = int(x) if INT.match(x.strip()) else number(x.strip())
        check(type(x) is int, "cannot convert the text to a big")
    return big(need(x, "w"))


def fixed(x, digits):
    check(0 <= digits <= 100)
    return f"{x}.{'0' * digits}".removesuffix(".") if are_whole(x) else "%.*f" % (digits, x)
