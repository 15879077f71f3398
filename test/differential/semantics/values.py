"""Values and errors. A list is a tuple; the other types are Python's own."""
import math
from dataclasses import dataclass, field

# Ends each built-in error's message, whose wording is the model's own.
SIGNATURE = " (in the model)"


class Thrown(Exception):
    def __init__(self, value, where=None, fatal=False):
        self.value, self.where, self.fatal = value, where, fatal


class Error(Thrown):
    def __init__(self, message, where=None, fatal=False):
        super().__init__(message + SIGNATURE, where, fatal)


@dataclass(eq=False)
class Module:
    path: str
    code: list = None
    quoted: set = field(default_factory=set)
    used: list = field(default_factory=list)
    declared: list = field(default_factory=list)
    imports: list = field(default_factory=list)
    names: dict = field(default_factory=dict)
    ran: bool = False


@dataclass(frozen=True)
class Ident:
    name: str
    module: Module = field(compare=False)


@dataclass(eq=False)
class Block:
    code: list
    env: dict


NUM, SEQ = (int, float), (tuple, str)
KINDS = {"i": (int,), "n": NUM, "s": (str,), "l": (tuple,), "q": SEQ, "d": (dict,),
         "c": (Block, Ident), "y": (Ident,), "k": SEQ + (dict,)}
TYPES = {int: "integer", float: "float", str: "string", tuple: "list", dict: "dict",
         Block: "block", Ident: "ident"}
QUOTING = str.maketrans({"\\": r"\\", '"': r'\"', "\n": r"\n", "\t": r"\t", "\r": r"\r"})


def wrap(n):
    return (n + 2**63) % 2**64 - 2**63


def need(value, kind):
    if kind != "x" and type(value) not in KINDS[kind]:
        raise Error(f"expects another type than {TYPES[type(value)]}")
    return value


def check(holds, message="out of range"):
    if not holds:
        raise Error(message)


def show(x, quoted=False):
    if type(x) is str:
        return f'"{x.translate(QUOTING)}"' if quoted else x
    if type(x) is tuple:
        return " ".join(["{", *[show(i, True) for i in x], "}"])
    if type(x) is dict:
        return "dict" + show(sum(x.items(), ()))
    return "[<block>]" if type(x) is Block else "'" + x.name if type(x) is Ident else repr(x)


def equal(a, b):
    if type(a) in NUM and type(b) in NUM:
        return a == b if type(a) is type(b) else float(a) == float(b)
    if type(a) is not type(b):
        return False
    check(type(a) is not Block, "expects values that can be compared")
    if type(a) is tuple:
        return len(a) == len(b) and all(map(equal, a, b))
    if type(a) is dict:
        return len(a) == len(b) and all(k in b and equal(v, b[k]) for k, v in a.items())
    return a == b


def order(a, b):
    """-1, 0, 1, or nan where the two have no order."""
    if type(a) is tuple and type(b) is tuple:
        unequal = (order(x, y) for x, y in zip(a, b) if not equal(x, y))
        return next(unequal, order(len(a), len(b)))
    if type(a) in NUM and type(b) in NUM and type(a) is not type(b):
        a, b = float(a), float(b)
    check(type(a) is type(b) and type(a) in (int, float, str), "expects values with an order")
    return -1 if a < b else 1 if a > b else 0 if a == b else math.nan
