"""The lines of a program: variables, words and statements."""
from .rules import Rule
from .types import is_data, spell


def variable(builder, scope, kind=None):
    kind = kind or builder.palette.random_type()
    # A name that holds a block is a word.
    kind = ("[", kind) if kind[0] == "(" else kind
    name, t = builder.own_name("v"), spell(kind)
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
    rule, name = builder.pick("definitions", scope), builder.own_name("w")
    bindings = builder.bindings()
    inputs, outputs = bindings.fill_all(rule.inputs), bindings.fill_all(rule.outputs)
    line = builder.expand(rule.code, bindings, scope, {"$w": name})
    if builder.chance(0.2):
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
    rule, name = builder.pick("generic", scope), builder.fresh("g")
    lines = [builder.expand(f"{rule.code} '$w :", builder.bindings(), scope, {"$w": name})]
    for _ in range(3):
        bindings = builder.bindings()
        inputs, outputs = bindings.fill_all(rule.inputs), bindings.fill_all(rule.outputs)
        lines.append(_call(builder, name, inputs, outputs, scope))
    _offer(builder, name, f"{spell(*rule.inputs)}>{spell(*rule.outputs)}")
    return "\n".join(lines)


def _call(builder, name, inputs, outputs, scope):
    builder.fuel = 2
    operands = [builder.value(t, scope) for t in inputs]
    return " ".join([*operands, name, *("." if is_data(t) else "drop" for t in outputs[::-1])])


def statement(builder, scope):
    code = builder.expand(builder.pick("statements", scope).code, builder.bindings(), scope)
    # Otherwise few programs would outlive their first overflow.
    guarded = "checked" in builder.palette.features and builder.chance(0.8)
    return f"[ {code} ] [ caught . ] try" if guarded else code


def crossing(builder, scope):
    """Compares a variable, which may be another file's, with what this file can write."""
    name, kind = builder.random.choice(builder.variables)
    if not is_data(kind):
        return ""
    t = spell(kind)
    code = f"{{ {name} `{t}` = `{t}` {name} != {{ `{t}` `{t}` }} {name} find }} ."
    return builder.expand(code, builder.bindings(), scope)
