"""Writes a program that tries words on many operands, and what Python's integers say it prints.

usage: oracle.py bigs|checked PROGRAM EXPECTED
"""
import itertools
import math
import operator
import random
import sys
from pathlib import Path

LOWEST, HIGHEST = -(2**63), 2**63 - 1


class Big(int):
    """An integer that the program holds as a big."""


class Refused(Exception):
    """The word fails, with this in its message."""


def nonzero(divisor):
    if divisor == 0:
        raise Refused("division by zero")
    return divisor


def quotient(x, y):
    return abs(x) // abs(nonzero(y)) * (1 if (x < 0) == (y < 0) else -1)


def remainder(x, y):
    return x - y * quotient(x, y)


def fitting(x, error="integer overflow"):
    if not LOWEST <= x <= HIGHEST:
        raise Refused(error)
    return x


def count(n):
    if n < 0:
        raise Refused("out of range")
    return n


def nearest_float(x):
    try:
        return float(x)
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def flag(test):
    return lambda x, y: -int(test(x, y))


ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": quotient,
    "%": remainder,
    "divmod drop": quotient,
    "divmod nip": remainder,
    "mod": lambda x, y: x % nonzero(y),
    "| x y | { x y } sum": operator.add,
    "| x y | { x y } [ ] map sum": operator.add,
}
BITS_AND_ORDER = {
    "bitand": operator.and_,
    "bitor": operator.or_,
    "bitxor": operator.xor,
    "=": flag(operator.eq),
    "<": flag(operator.lt),
    ">=": flag(operator.ge),
    "min": min,
    "max": max,
}
STEPS = {"inc": lambda x: x + 1, "dec": lambda x: x - 1, "neg": operator.neg, "abs": abs}
ON_ONE_BIG = {
    "bitnot": operator.invert,
    "dup *": lambda x: x * x,
    "dup -": lambda x: 0,
    "floor": int,
    ">str >big": int,
    ">int": lambda x: fitting(x, "out of range"),
    ">float": nearest_float,
    "0.5 *": lambda x: nearest_float(x) / 2,
}
WITH_COUNT = {"shl": lambda x, n: x << count(n), "shr": lambda x, n: x >> count(n)}

ERRORS = ["division by zero", "integer overflow", "out of range"]
# A big that `fresh` gives has no other holder, so the word may reuse it.
PRELUDE = """
[ dup type "big" = [ 1 bitxor 1 bitxor ] when ] 'fresh :
[ | error | { %s } [ error swap find 0 >= ] filter first ] 'cause :
[ | xs code | xs [ | x | [ x code call ] 'cause try . ] each ] 'on-each :
[ | xs ys code | xs [ | x | ys [ | y | [ x y code call ] 'cause try . ] each ] each ] 'on-pairs :
""" % " ".join(f'"{error}"' for error in ERRORS)


class Trial:
    def __init__(self):
        self.program = [PRELUDE]
        self.expected = []
        self.lists = {}

    def name(self, name, values):
        items = (f'"{x}" >big' if isinstance(x, Big) else str(x) for x in values)
        self.program.append(f"{{ {' '.join(items)} }} '{name} :")
        self.lists[name] = values

    def run(self, code, model, *names):
        runner = "on-each" if len(names) == 1 else "on-pairs"
        self.program.append(f'"{code}" . {" ".join(names)} [ {code} ] {runner}')
        self.expected.append(code)
        for operands in itertools.product(*(self.lists[name] for name in names)):
            try:
                self.expected.append(str(model(*operands)))
            except Refused as error:
                self.expected.append(str(error))


def signed(magnitudes):
    return sorted({sign * x for x in magnitudes for sign in (1, -1)})


def try_bigs(trial):
    generator = random.Random(1)
    edges = [2**bits + step for bits in (63, 64, 126, 128) for step in (-1, 0, 1)]
    # The last two outgrow a small block, and the range of floats.
    long_ones = [generator.getrandbits(bits) for bits in (70, 200, 1000, 4200, 5000)]
    halfway = [2**80 + 2**27, 2**80 + 2**27 + 1, 2**80 + 3 * 2**27]
    bigs = [Big(x) for x in signed([0, 1, 7, *edges, *halfway, *long_ones])]
    trial.name("bigs", bigs)
    trial.name("mixed", [LOWEST, -1, 0, 1, 10, HIGHEST, *bigs])
    trial.name("counts", [-1, 0, 1, 63, 64, 65, 128, 4999, 6000])
    trial.name("exponents", [0, 1, 2, 3, 5])
    trial.name("integers", [LOWEST, -3, 0, HIGHEST])
    for code, model in (ARITHMETIC | BITS_AND_ORDER).items():
        trial.run(code, model, "bigs", "mixed")
        trial.run(f"swap fresh swap {code}", model, "bigs", "mixed")
        trial.run(f"fresh {code}", model, "integers", "bigs")
    for code, model in (STEPS | ON_ONE_BIG).items():
        trial.run(code, model, "bigs")
        trial.run(f"fresh {code}", model, "bigs")
    for code, model in WITH_COUNT.items():
        trial.run(code, model, "bigs", "counts")
        trial.run(f"swap fresh swap {code}", model, "bigs", "counts")
    trial.run("pow", operator.pow, "bigs", "exponents")
    try_math(trial)


def try_math(trial):
    """The words of std/math that are exact for both types."""

    def exact(model):
        def run(*operands):
            result = model(*operands)
            return result if Big in map(type, operands) else fitting(result)

        return run

    def power_modulo(base, exponent, modulus):
        try:
            return pow(base, exponent, nonzero(modulus))
        except ValueError:
            raise Refused("out of range") from None

    trial.program.append('"std/math" import')
    root = math.isqrt(HIGHEST)
    integers = [LOWEST, *signed([0, 1, 6, 35, root**2 - 1, root**2, HIGHEST])]
    trial.name("wholes", [*integers, *map(Big, signed([0, 1, 15, 2**64, 3**100]))])
    trial.run("gcd", exact(math.gcd), "wholes", "wholes")
    trial.run("isqrt", lambda x: math.isqrt(count(x)), "wholes")
    for power in LOWEST, -1, 0, HIGHEST:
        code = f"{power} swap pow-mod"
        trial.run(code, lambda x, modulus: power_modulo(x, power, modulus), "wholes", "wholes")


def try_checked(trial):
    def checking(model):
        return lambda *operands: fitting(model(*operands))

    trial.program.append("checked-integers")
    root = math.isqrt(HIGHEST)
    trial.name("edges", [LOWEST, *signed([0, 1, 2, 3, 2**21, root, root + 1, 2**62, HIGHEST])])
    trial.name("exponents", [0, 1, 2, 3, 39, 40, 62, 63, 64, 65])
    for code, model in ARITHMETIC.items():
        # `divmod` fails even if only its remainder is wanted.
        if code != "divmod nip":
            trial.run(code, checking(model), "edges", "edges")
    for code, model in STEPS.items():
        trial.run(code, checking(model), "edges")
    trial.run("pow", checking(operator.pow), "edges", "exponents")
    trial.run("2 pow", checking(lambda x: x * x), "edges")


def main():
    subject, program, expected = sys.argv[1:]
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    trial = Trial()
    {"bigs": try_bigs, "checked": try_checked}[subject](trial)
    Path(program).write_text("\n".join(trial.program) + "\n")
    Path(expected).write_text("\n".join(trial.expected) + "\n")


if __name__ == "__main__":
    main()
