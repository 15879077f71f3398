"""A whole program: variables, words and statements, one on each line."""
from random import Random

from .builder import RISK_INSIDE_TRY, Builder, Scope
from .rules import SECTIONS, Rule
from .types import Bindings, is_data, random_type, spell

# Roughly, with the literals that a rule's operands take.
WORDS_PER_RULE = 12
PRELUDE = [
    "args len 'zero :",
    '''[ dup type "string" = [ drop "failed" ] when ] 'caught :''',
    "zero [ 0 'unbound : ] when",
]


def variable(builder, scope):
    kind = random_type(builder.random)
    # A name that holds a block is a word.
    kind = ("[", kind) if kind[0] == "(" else kind
    name, t = builder.fresh("v"), spell(kind)
    line = f"{builder.value(kind, scope)} '{name} :"
    builder.variables.append((name, kind))
    if builder.chance(0.2):
        return line
    update = f"{name} `{t}>{t}` '{name} :"
    uses = [
        (f"{t}>", f"'{name} :"),
        (f"{t}>{t}", f"dup {{ '{name} }} zero at :"),
        (f">{t}", f"{name} {update}"),
        (">", update),
        (">", f"`u` [ {update} ] times"),
        (">", f"[ {name} `!{t}>{t}` '{name} : `!>` ] [ caught . ] try {name} drop"),
    ]
    if kind[0] == "[":
        uses += [(f"{spell(kind[1])}>", f"{name} swap append '{name} :")]
        uses += [(">", f"{name} `{spell(kind[1])}` append '{name} :")]
    builder.own_rules += [Rule.of(*use) for use in uses]
    return line


def _offer(builder, name, signature):
    """Lets later code call the word."""
    builder.own_rules += [Rule.of(signature, name)] * 5
    builder.own_rules += [Rule.of(signature, f"'{name} call")]
    builder.own_rules += [Rule.of(f">({signature})", f"'{name}")] * 2


def word(builder, scope):
    rule, name = builder.random.choice(SECTIONS["definitions"]), builder.fresh("w")
    bindings = Bindings(builder.random)
    inputs, outputs = bindings.fill_all(rule.inputs), bindings.fill_all(rule.outputs)
    line = builder.expand(rule.code, bindings, scope, {"$w": name})
    if builder.chance(0.3):
        # The other meaning is written now, so that it calls only earlier words.
        builder.fuel = 4
        other = builder.effect((*inputs, "i"), outputs, scope)
        builder.own_rules += [
            Rule.of("i>", f"[ {other} ] curry '{name} :"),
            Rule.of(">", f"[ 3 {other} ] '{name} :"),
        ]
    _offer(builder, name, f"{spell(*inputs)}>{spell(*outputs)}")
    return f"{line}\n{_call(builder, name, inputs, outputs, scope)}"


def generic_word(builder, scope):
    rule, name = builder.random.choice(SECTIONS["generic"]), builder.fresh("g")
    lines = [builder.expand(f"{rule.code} '$w :", Bindings(builder.random), scope, {"$w": name})]
    for _ in range(3):
        bindings = Bindings(builder.random)
        inputs, outputs = bindings.fill_all(rule.inputs), bindings.fill_all(rule.outputs)
        lines.append(_call(builder, name, inputs, outputs, scope))
    _offer(builder, name, f"{spell(*rule.inputs)}>{spell(*rule.outputs)}")
    return "\n".join(lines)


def _call(builder, name, inputs, outputs, scope):
    builder.fuel = 2
    operands = [builder.value(t, scope) for t in inputs]
    return " ".join([*operands, name, *("." if is_data(t) else "drop" for t in outputs[::-1])])


def statement(builder, scope):
    if builder.chance(0.4):
        return builder.effect((), (), scope)
    # What stays on the stack shows in `depth` and `S.`.
    ending = "dup ." if builder.chance(0.15) else "."
    return f"{builder.value(random_type(builder.random, data=True), scope)} {ending}"


def generate(seed, size):
    """A program of about `size` words, or more by its last few lines."""
    random = Random(seed)
    builder = Builder(random)
    builder.rebinds_builtins = builder.chance(0.25)
    risk = 0.3 if builder.chance(0.2) else 0
    fuels = [fuel for fuel in (4, 8, 12, 25) if fuel * WORDS_PER_RULE <= size] or [2]
    lines = []

    def add(part, scope):
        builder.fuel = random.choice(fuels)
        lines.append(part(builder, scope))

    while (words := sum(line.count(" ") + 1 for line in lines)) < size:
        weights = [4 if words < size / 4 else 1, 4, 1, 6]
        part = random.choices([variable, word, generic_word, statement], weights)[0]
        add(part, Scope(random.randint(2, 4), risk))
        if builder.rebinds_builtins and builder.chance(0.15):
            lines.append(builder.expand("`rebinding`", Bindings(random), Scope(0, 0)))
    if builder.chance(0.25):
        add(statement, Scope(3, RISK_INSIDE_TRY))
    lines += [f"{name} ." for name, kind in builder.variables if is_data(kind)]
    return "\n".join(filter(None, [f"-- seed {seed}, size {size}", *PRELUDE, *lines])) + "\n"
