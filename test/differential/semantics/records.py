"""Declarations of records."""
from . import machine
from . import operations as op
from .values import TYPES, Block, Error, Ident, Record, need

MAX_FIELDS = 64


def _ident(item):
    kind, value, _ = item
    return value if kind == "push" and type(value) is Ident else None


def _word(count, function):
    def call():
        machine.stack.append(function(*machine.take(count)))

    return Block([("primitive", call, None)], {})


def declare(code, module, where):
    """Reads the two items before `record`, and gives a function that binds the type's words."""
    if len(code) < 2 or code[0][0] != "list" or not all(map(_ident, [*code[0][1], code[1]])):
        raise Error("cannot declare a record without literals", where)
    name, fields = _ident(code[1]).name, tuple(map(_ident, code[0][1]))
    if name in TYPES.values() or len(set(fields)) < len(fields) or len(fields) > MAX_FIELDS:
        raise Error(f"cannot declare {name}", where)

    def is_instance(x):
        return type(x) is Record and (x.name, x.fields) == (name, fields)

    words = {
        name: _word(len(fields), lambda *values: Record(name, fields, values)),
        f"{name}?": _word(1, lambda x: -is_instance(x)),
    }
    for field in fields:
        words[f".{field.name}"] = _word(1, lambda x, field=field: op.at(need(x, "k"), field))
    module.quoted.update(words)
    return lambda: module.names.update(words)
