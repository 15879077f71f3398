"""The generator's types, which rules.txt explains.

An atom or a variable is its letter. The others are ("[", item), ("{", key, value) and
("(", inputs, outputs).
"""
import functools

PARENTS = {"u": "i", "b": "i", "i": "n", "f": "n", "h": "s"}
ANY = "x"
# Variables that stand for one of a few types, narrowest first.
CHOICES = {
    "N": "i f n",
    "K": "i s y [i]",
    "O": "i f n s [i] [s] [n]",
    "P": "i s [i]",
    "Q": "s [i] [f] [s] [n] [[i]] [r] [x]",
}
DATA_VARIABLES = "DE"
COMMON_DATA = "i i i i i f f n n s s s x x y r [i] [i] [i] [f] [n] [s] [x] [r] [[i]] {si} {i[i]}"
COMMON_CODE = "(i>i) (i>i) (n>n) (>i) (s>s) (x>x) [(i>i)] [(n>x)] {s(i>i)} (i>(i>i))"


def _read(letters, closers):
    types = []
    for letter in letters:
        if letter in closers:
            break
        if letter == "(":
            types.append((letter, _read(letters, ">"), _read(letters, ")")))
        elif letter in "[{":
            types.append((letter, *_read(letters, "]}")))
        else:
            types.append(letter)
    return tuple(types)


@functools.cache
def parse(text):
    """The types that the text spells, one after another."""
    return _read(iter(text.replace(" ", "")), "")


def spell(*types):
    def one(t):
        if isinstance(t, str):
            return t
        if t[0] == "(":
            return f"({spell(*t[1])}>{spell(*t[2])})"
        return t[0] + spell(*t[1:]) + {"[": "]", "{": "}"}[t[0]]

    return "".join(map(one, types))


@functools.cache
def is_data(t):
    """Whether values of the type can be compared: they hold no block."""
    return "(" not in spell(t)


def is_variable(t):
    return isinstance(t, str) and t.isupper()


def plain(t):
    """The type without what it knows of the value: a count, a flag or one character."""
    return PARENTS[t] if t in ("u", "b", "h") else t


def random_type(random, data=False):
    return random.choice(parse(COMMON_DATA if data or random.random() < 0.85 else COMMON_CODE))


class Bindings:
    """What the variables of one rule stand for, in one use of it."""

    def __init__(self, random):
        self.random = random
        self.known = {}

    def fill(self, t):
        """The type with no variables. One that is still free is chosen at random."""
        if is_variable(t):
            if t not in self.known and t in CHOICES:
                self.known[t] = self.random.choice(parse(CHOICES[t]))
            elif t not in self.known:
                self.known[t] = random_type(self.random, t in DATA_VARIABLES)
            return self.known[t]
        if isinstance(t, str):
            return t
        if t[0] == "(":
            return (t[0], self.fill_all(t[1]), self.fill_all(t[2]))
        return (t[0], *self.fill_all(t[1:]))

    def fill_all(self, types):
        return tuple(map(self.fill, types))

    def all_fit(self, lows, highs):
        return len(lows) == len(highs) and all(map(self.fits, lows, highs))

    def fits(self, low, high):
        """Whether every value of `low` is one of `high`. Binds variables to make it so."""
        if is_variable(low) and low not in self.known:
            self._bind(low, high, lambda choice: self.fits(choice, high))
        if is_variable(high) and high not in self.known:
            self._bind(high, plain(low), lambda choice: self.fits(low, choice))
        low, high = self.known.get(low, low), self.known.get(high, high)
        if is_variable(low) or is_variable(high):
            return False
        if high == ANY:
            return is_data(self.fill(low))
        if isinstance(low, str):
            return low == high or (low in PARENTS and self.fits(PARENTS[low], high))
        if isinstance(high, str) or low[0] != high[0]:
            return False
        if low[0] == "(":
            return self.all_fit(high[1], low[1]) and self.all_fit(low[2], high[2])
        return self.all_fit(low[1:], high[1:])

    def _bind(self, variable, other, suits):
        if variable in CHOICES:
            suitable = list(filter(suits, parse(CHOICES[variable])))
            if suitable:
                self.known[variable] = self.random.choice([suitable[0], *suitable[:3]])
        elif variable not in DATA_VARIABLES or is_data(other):
            self.known[variable] = other
