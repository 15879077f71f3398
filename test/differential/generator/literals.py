"""Literals, with more than their share of the values at which code goes wrong."""

EDGE_INTEGERS = [
    2**63 - 1, -2**63, 2**63 - 2, -2**63 + 1, 2**62, 2**53 + 1, 2**32, 2**31, 2**31 - 1, -2**31,
    255, 256, 63, 64, -1, 0, 1000003,
]
EDGE_FLOATS = [
    "0.0", "-0.0", "1e308", "-1e308", "5e-324", "1e16", "1e-05", "9007199254740992.0",
    "9223372036854775808.0", "-9223372036854775808.0", "0.49999999999999994", "0.1",
    "1.0 0 /", "-1.0 0 /", "0.0 0 /",
]
CHARACTERS = ["a", "b", "Z", "0", " ", "é", "ő", "Ж", "語", "😀", r"\n", r"\""]
# Around seven bytes, a string changes its representation.
STRINGS = [
    "", "a", "ab", "abc", "12", "-7", "2.5", "abcdefg", "abcdefgh", "ééé", "éééa", "éééé", "a b",
    "😀😀", r"a\0", " padded text ", r"two\nlines\n", "árvíztűrő tükörfúrógép", "語" * 40,
    "a long string of plain ASCII, well past what fits in a register",
]
IDENTS = ["'red", "'green", "'blue", "'zero"]


def integer(random):
    return str(random.choice(EDGE_INTEGERS) if random.random() < 0.2 else random.randint(-4, 12))


def floating(random):
    return random.choice(EDGE_FLOATS) if random.random() < 0.25 else str(random.randint(-9, 20) / 4)


def string(random):
    if random.random() < 0.7:
        return f'"{random.choice(STRINGS)}"'
    return '"' + "".join(random.choices(CHARACTERS, k=random.randint(1, 10))) + '"'


ATOMS = {
    "i": integer,
    "u": lambda random: str(random.choice([0, 1, 2, 2, 3, 3, 4, 5])),
    "z": lambda random: str(random.choice([0, 1, 10, 97, 127, 128, 195, 255])),
    "b": lambda random: random.choice(["0", "-1", "1"]),
    "f": floating,
    "s": string,
    "h": lambda random: f'"{random.choice(CHARACTERS)}"',
    "y": lambda random: random.choice(IDENTS),
    "r": lambda random: f"{{ {integer(random)} {string(random)} {floating(random)} }}",
}
# Code that leaves a value of the type as it is, in a way that the compiler cannot follow.
HIDING = {
    **dict.fromkeys("iuzb", "zero +"),
    "f": "zero 1 + *",
    "s": "zero skip",
    "y": "1 swap fill zero at",
}
