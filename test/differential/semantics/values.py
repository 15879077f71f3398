"""Values and errors. A list is a tuple; the types that have no class here are Python's own."""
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
    # The names that are written directly before a `:`.
    bound: set = field(default_factory=set)
    used: list = field(default_factory=list)
    # The latest first.
    imports: list = field(default_factory=list)
    names: dict = field(default_factory=dict)
    ran: bool = False
    # Whether the reader has passed `checked-integers`.
    checked: bool = False


@dataclass(frozen=True)
class Ident:
    name: str
    module: Module = field(compare=False)
    checked: bool = field(compare=False, default=False)


@dataclass(eq=False)
class Block:
    code: list
    env: dict


@dataclass(frozen=True)
class Record:
    name: str
    fields: tuple
    values: tuple

    def __len__(self):
        return len(self.fields)


class Big(int):
    pass


WHOLE, SEQ = (int, Big), (tuple, str, bytes)
NUM = WHOLE + (float,)
# The letters with which words.py describes operands; `x` is anything.
KINDS = {"i": (int,), "w": WHOLE, "n": NUM, "s": (str,), "l": (tuple,), "b": (bytes,), "q": SEQ,
         "a": (tuple, bytes), "t": (str, bytes), "d": (dict,), "r": (dict, Record),
         "c": (Block, Ident), "y": (Ident,), "k": SEQ + (dict, Record)}
TYPES = {int: "integer", float: "float", str: "string", tuple: "list", dict: "dict",
         Block: "block", Ident: "ident", bytes: "bytes", Big: "big"}
QUOTING = str.maketrans({"\\": r"\\", '"': r'\"', "\n": r"\n", "\t": r"\t", "\r": r"\r"})


def wrap(n):
    return (n + 2**63) % 2**64 - 2**63


def to_float(n):
    try:
        return float(n)
    except OverflowError:
        return math.inf if n > 0 else -math.inf


def type_name(x):
    return x.name if type(x) is Record else TYPES[type(x)]


def table(x):
    """A dict, or a record as one."""
    return x if type(x) is dict else dict(zip(x.fields, x.values))


def need(value, kind):
    if kind != "x" and type(value) not in KINDS[kind]:
        raise Error(f"expects another type than {type_name(value)}")
    return value


def check(holds, message="out of range"):
    if not holds:
        raise Error(message)


def show(x, quoted=False):
    if type(x) is str:
        return f'"{x.translate(QUOTING)}"' if quoted else x
    if type(x) is tuple:
        return " ".join(["{", *[show(i, True) for i in x], "}"])
    if type(x) in (dict, Record):
        return type_name(x) + show(sum(table(x).items(), ()))
    if type(x) is bytes:
        return "bytes" + show(tuple(x))
    return "[<block>]" if type(x) is Block else "'" + x.name if type(x) is Ident else repr(x)


def _comparable(a, b):
    """An integer that meets a float is first made a float."""
    return (to_float(a), to_float(b)) if float in (type(a), type(b)) else (a, b)


def _same_record_type(a, b):
    return type(a) is type(b) is Record and (a.name, a.fields) == (b.name, b.fields)


def equal(a, b):
    if type(a) in NUM and type(b) in NUM:
        a, b = _comparable(a, b)
        return a == b
    if type(a) is not type(b):
        return False
    check(type(a) is not Block, "expects values that can be compared")
    if type(a) is Record:
        return _same_record_type(a, b) and equal(a.values, b.values)
    if type(a) is tuple:
        return len(a) == len(b) and all(map(equal, a, b))
    if type(a) is dict:
        return len(a) == len(b) and all(k in b and equal(v, b[k]) for k, v in a.items())
    return a == b


def _sign(a, b):
    return -1 if a < b else 1 if a > b else 0 if a == b else math.nan


def order(a, b):
    """-1, 0, 1, or nan where the two have no order."""
    if _same_record_type(a, b):
        return order(a.values, b.values)
    if type(a) is type(b) is tuple:
        unequal = (order(x, y) for x, y in zip(a, b) if not equal(x, y))
        return next(unequal, _sign(len(a), len(b)))
    if type(a) in NUM and type(b) in NUM:
        return _sign(*_comparable(a, b))
    check(type(a) is type(b) and type(a) in (str, bytes), "expects values with an order")
    return _sign(a, b)


def sort_order(a, b):
    """As `order`, but numbers compare exactly and nan comes last."""
    if _same_record_type(a, b):
        return sort_order(a.values, b.values)
    if type(a) is type(b) is tuple:
        signs = (0 if _equal_unordered(x, y) else sort_order(x, y) for x, y in zip(a, b))
        return next(filter(None, signs), _sign(len(a), len(b)))
    if type(a) in NUM and type(b) in NUM:
        return (a != a) - (b != b) if a != a or b != b else _sign(a, b)
    return order(a, b)


def _equal_unordered(a, b):
    """Items that have no order, such as idents, are passed over where they are equal."""
    return type(a) in (Ident, dict, Block) and equal(a, b)
