"""oracle.py KIND: writes a program, case.stacc, and what Python says it prints, expected.txt."""
import math
import random
import struct
import sys
from decimal import Decimal
from pathlib import Path

rng = random.Random(1)


def any_float():
    if rng.random() < 0.5:
        return rng.randrange(-10**6, 10**6) / 10 ** rng.randrange(8)
    number = struct.unpack("d", rng.randbytes(8))[0]
    return number if math.isfinite(number) else 0.0


def any_integer():
    return rng.getrandbits(rng.randrange(1, 64)) * rng.choice([1, -1])


def source(x):
    if isinstance(x, list):
        return "{ " + "".join(source(item) + " " for item in x) + "}"
    if isinstance(x, str):
        return f'"{x}"'
    return repr(x)


def sort_key(x):
    """Python compares an integer with a float exactly."""
    if isinstance(x, list):
        return [sort_key(item) for item in x]
    return (1, 0) if x != x else (0, x)


def sorting():
    def near_limit():
        return rng.choice([2**53, -2**53, 2**63 - 4, 4 - 2**63, 0]) + rng.randrange(-3, 4)

    def real():
        return rng.choice([math.nan, math.inf, -math.inf, -0.0, float(near_limit()), any_float()])

    def number():
        return rng.choice([near_limit, real])()

    def text():
        return "".join(rng.choices(["a", "é", "abcdefgh"], k=rng.randrange(4)))

    # The sizes reach sorting by insertion, by merging and by radix.
    for size in [3, 11, 40, 250]:
        for item in [real, number, near_limit, text, lambda: [real(), number()],
                     lambda: [text(), real()], lambda: [[number()]] * rng.randrange(3)]:
            items = [item() for _ in range(size)]
            order = sorted(range(size), key=lambda i: sort_key(items[i]))
            yield source(items), "sort", source([items[i] for i in order])
            yield source(items), "| xs | 0 xs len range [ xs swap at ] sort-by", source(order)


def fixed():
    for number in [2**63 - 1, -2**63, 2**53 + 1, 0.5, 1.5, 2.5, -0.0, 5e-324, 1e22,
                   *(rng.choice([any_float, any_integer])() for _ in range(300))]:
        digits = rng.choice([0, 1, 2, 3, 9, 22, 23, 100])
        yield source([number, digits]), "dup first swap last fixed", f"{Decimal(number):.{digits}f}"


def reading():
    def digits(most):
        return "".join(rng.choices("0123456789", k=rng.randrange(1, most + 1)))

    texts = ["9223372036854775808", "-9223372036854775809", "1" + "0" * 400, "0" * 400 + "7",
             "9007199254740993", "9007199254740993." + "0" * 800 + "1", "1e" + "9" * 30, "-0.0",
             "1e-" + "9" * 30, "0." + "0" * 400 + "1e401", "9007199254740993e0", "1e22", "1e23"]
    for _ in range(600):
        most = rng.choice([3, 9, 17, 40])
        fraction = rng.choice(["", "." + digits(most)])
        exponent = rng.choice(["", f"e{rng.randrange(-30, 30)}", f"E+{rng.randrange(330)}"])
        texts.append(rng.choice(["", "-", "+"]) + "1" * rng.randrange(2) + digits(most) + fraction
                     + exponent)
    for text in texts:
        # Text that is spelled as an integer has no negative zero.
        is_zero = not text.strip("+-0")
        yield source(text), ">float", repr(0.0 if is_zero else float(text))


def formatting():
    def perhaps(*choices):
        return rng.choice(choices) if rng.random() < 0.35 else ""

    def small():
        return rng.choice([0, -0.0, 7, 233, -0.0004, 9.9996, 2.5, 1e5, 1e16, math.nan, -math.inf])

    def big():
        return any_integer() * 10**rng.randrange(19, 60) + 2**64

    for _ in range(4000):
        item = rng.choice([any_integer, any_float, small, small, big, lambda: "añb語"])()
        types = {int: "bcdoxXnefg%", float: "eEfFgGn%", str: "s"}[type(item)] * 3 + "sdf"
        spec = (perhaps(*"<>^=", "*<", "é^", "0=", "0>", "_=") + perhaps(*"+- ")
                + perhaps("z", "", "") + perhaps("#") + perhaps("0")
                + perhaps("1", "8", "12", "13", "30") + perhaps(*",_")
                + perhaps(".0", ".1", ".3", ".17", ".40")
                + rng.choice(["", *rng.choices(types, k=3)]))
        if spec.endswith("c") and item != 233:
            continue
        try:
            expected = f"[{item:{spec}}]"
        except ValueError:
            expected = "refused"
        operand = f'"{item}" >big' if type(item) is int and abs(item) >= 2**63 else source(item)
        yield (f'{{ {{ {operand} }} "[{{:{spec}}}]" }}',
               """| { items template } | [ items template format ] 'refusal try""", expected)


KINDS = {kind.__name__: kind for kind in [sorting, fixed, reading, formatting]}


def main():
    cases = {}
    for operand, code, expected in KINDS[sys.argv[1]]():
        cases.setdefault(code, []).append((operand, expected))
    program = ["0.0 0.0 / 'nan :  1.0 0.0 / 'inf :  inf neg '-inf :",
               """[ dup "cannot format" find 0 >= [ drop "refused" ] when ] 'refusal :"""]
    for code, pairs in cases.items():
        program += ["{", *(operand for operand, _ in pairs), f"}} [ {code} . ] each"]
    Path("case.stacc").write_text("\n".join(program) + "\n", encoding="utf-8")
    lines = (expected + "\n" for pairs in cases.values() for _, expected in pairs)
    Path("expected.txt").write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
