"""The generator's types, which ../README.md lists.

An atom or a variable is its letter. The others are ("[", item), ("{", key, value),
("(", inputs, outputs), and a sign from PAIRS with the types of the two parts.
"""
import functools

from .features import ALL_FEATURES, features_of_types

PARENTS = {"u": "z", "z": "i", "b": "i", "i": "n", "f": "n", "h": "s"}
ANY = "x"
PAIRS = "*&%"
# Variables that stand for one of a few types, narrowest first.
CHOICES = {
    "N": "i f n",
    "K": "i s y [i] *is m &iy",
    "O": "i f n s [i] [s] [n] m g p",
    "P": "i s [i] f n m g &is",
    "Q": "s [i] [f] [s] [n] [[i]] [r] [x] m",
    "S": "o e",
    "W": "i g",
}
DATA_VARIABLES = "DE"
# In a theme's favourite types.
PART_VARIABLES = "XY"
COMMON_DATA = "i i i i i f f n n s s s x x y r [i] [i] [i] [f] [n] [s] [x] [r] [[i]] {si} {i[i]}"
COMMON_CODE = "(i>i) (i>i) (n>n) (>i) (s>s) (x>x) [(i>i)] [(n>x)] {s(i>i)} (i>(i>i))"


def _read(letters, closers, count=None):
    types = []
    for letter in letters:
        if letter in closers:
            break
        if letter == "(":
            types.append((letter, _read(letters, ">"), _read(letters, ")")))
        elif letter in "[{":
            types.append((letter, *_read(letters, "]}")))
        elif letter in PAIRS:
            types.append((letter, *_read(letters, "", 2)))
        else:
            types.append(letter)
        if len(types) == count:
            break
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
        return t[0] + spell(*t[1:]) + {"[": "]", "{": "}"}.get(t[0], "")

    return "".join(map(one, types))


@functools.cache
def is_data(t):
    """Whether values of the type can be compared: they hold no block."""
    return "(" not in spell(t)


def is_variable(t):
    return isinstance(t, str) and t.isupper()


def plain(t):
    """The type without what it knows of the value: a count, a byte, a flag or one character."""
    return plain(PARENTS[t]) if t in ("u", "z", "b", "h") else t


@functools.cache
def _allowed(types, features):
    return [t for t in parse(types) if features_of_types(spell(t)) <= features]


class Palette:
    """The types that one program draws on."""

    def __init__(self, random, features=ALL_FEATURES, favourites=""):
        self.random = random
        self.features = features
        self._favourites = _allowed(favourites, features)

    def choices(self, variable):
        return _allowed(CHOICES[variable], self.features)

    def random_type(self, data=False):
        random = self.random
        if self._favourites and random.random() < 0.6:
            return Bindings(self).fill(random.choice(self._favourites))
        if data or random.random() < 0.85:
            return random.choice(parse(COMMON_DATA))
        return random.choice(parse(COMMON_CODE))

    def part_type(self):
        """For inside another type, which must stay small."""
        t = self.random.choice(parse(COMMON_DATA))
        if self._favourites and self.random.random() < 0.3:
            t = self.random.choice(self._favourites)
        return Bindings(self).fill(t)


class Bindings:
    """What the variables of one rule stand for, in one use of it."""

    def __init__(self, palette):
        self.palette = palette
        self.known = {}

    def fill(self, t):
        """The type with no variables. One that is still free is chosen at random."""
        if is_variable(t):
            if t not in self.known and t in CHOICES:
                self.known[t] = self.palette.random.choice(self.palette.choices(t))
            elif t not in self.known and t in PART_VARIABLES:
                self.known[t] = self.palette.part_type()
            elif t not in self.known:
                self.known[t] = self.palette.random_type(t in DATA_VARIABLES)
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
            suitable = list(filter(suits, self.palette.choices(variable)))
            if suitable:
                self.known[variable] = self.palette.random.choice([suitable[0]] * 3 + suitable)
        elif variable not in DATA_VARIABLES or is_data(other):
            self.known[variable] = other
