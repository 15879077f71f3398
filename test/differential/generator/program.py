"""A whole program: its features and themes, its modules, and their lines."""
from random import Random

from . import parts
from .arithmetic import arithmetic_words
from .builder import RISK_INSIDE_TRY, Builder, Scope
from .features import ALL_FEATURES, features_in
from .prelude import prelude_for
from .rules import THEMES
from .types import is_data

# Starts a module in a program's text, as it does for LLVM's split-file.
FILE_MARK = "//---"
# Roughly, with the literals that a rule's operands take.
WORDS_PER_RULE = 12
# How often a program has a feature that none of its themes needs.
FEATURE_CHANCES = {
    "records": 0.5, "choosing": 0.5, "containers": 0.5, "bytes": 0.3, "bigs": 0.1, "checked": 0.08,
}


def _builder(random, available):
    """Each program dwells on a theme or two, so that their rules meet each other often."""
    themes = [theme for theme in THEMES.values() if theme.needs <= available]
    themes = random.sample(themes, random.choice([1, 2, 2]))
    features = {name for name, chance in FEATURE_CHANCES.items() if random.random() < chance}
    return Builder(random, available & features.union(*(t.needs for t in themes)), themes)


def _lines(builder, size, risk):
    random = builder.random
    fuels = [fuel for fuel in (3, 5, 8, 12, 25) if fuel * WORDS_PER_RULE <= size] or [2]
    lines = []
    while (words := sum(line.count(" ") + 1 for line in lines)) < size:
        weights = {
            parts.variable: 3 if words < size / 4 else 0.5,
            parts.word: 4,
            parts.generic_word: 0.5,
            parts.statement: 7,
            arithmetic_words: 0.3,
        }
        part = random.choices(list(weights), weights.values())[0]
        builder.fuel = random.choice(fuels)
        lines.append(part(builder, Scope(random.randint(2, 4), risk)))
        if builder.chance(0.25):
            lines.append(builder.expand("@rebinding", builder.bindings(), Scope(0, 0)))
    if "checked" in builder.palette.features and builder.chance(0.8):
        lines.insert(random.randrange(len(lines)), "checked-integers")
    return lines


def _file(builder, lines, imports):
    """`imports` maps each module's name to its lines."""
    seen = {line for module in imports.values() for line in module}
    prelude = prelude_for(" ".join(lines))
    own = [line for line in prelude if line not in seen or builder.chance(0.5)]
    return [*(f'"{name}" import' for name in imports), *own, *filter(None, lines)]


def _module(builder, size, imports):
    builder.fuel = 2
    kind = builder.random.choice(["y", "y", ("[", "y"), None])
    first = parts.variable(builder, Scope(1, 0), kind)
    return _file(builder, [first, *_lines(builder, size, 0)], imports)


def _program(random, size, available):
    builder = _builder(random, available)
    modules = {}
    count = builder.random.choices([0, 1, 2], [15, 4, 1])[0]
    for number in range(count):
        modules[f"module{number}.stacc"] = _module(builder, size // 4, modules)
    lines = [parts.crossing(builder, Scope(0, 0)) for _ in range(2 * count)]
    lines += _lines(builder, size - count * size // 4, 0.3 if builder.chance(0.15) else 0)
    if builder.chance(0.2):
        builder.fuel = 4
        lines.append(parts.statement(builder, Scope(3, RISK_INSIDE_TRY)))
    lines += [f"{name} ." for name, kind in builder.variables if is_data(kind)]
    text = _file(builder, lines, modules)
    for name, module in modules.items():
        text += [f"{FILE_MARK} {name}", *module]
    return "\n".join(text) + "\n"


def generate(seed, size, available=ALL_FEATURES, wanted=frozenset()):
    """About `size` words, or more by the last few lines. They use one of the `wanted` features."""
    random = Random(seed)
    while True:
        text = _program(random, size, available)
        if not wanted or wanted & features_in(text):
            return f"-- seed {seed}, size {size}\n{text}"
