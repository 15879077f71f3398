"""The stack, names and calls."""
import math

from .values import SEQ, Block, Error, Ident, Record, Thrown

MAX_CALLS, MAX_STACK = 1_200_000, 12_000_000

# Filled by words.py. A word gives code to be called in its place, or nothing.
WORDS = {}
# What some of those words mean after `checked-integers`.
CHECKED_WORDS = {}
# These are built in only for a file that does not bind their names.
YIELDING = frozenset(
    "and-then or-else match cond update update-or pop slice >dict entries format "
    ">bytes >text >list zeros read-bytes >big".split()
)
stack, calls, steps_left, arguments = [], 0, math.inf, ()


class OutOfSteps(Exception):
    pass


def spend(steps):
    global steps_left
    steps_left -= steps
    if steps_left < 0:
        raise OutOfSteps


def take(n):
    if len(stack) < n:
        raise Error("stack underflow")
    values = stack[len(stack) - n:]
    del stack[len(stack) - n:]
    return values


def binding(ident):
    tables = [ident.module] + (ident.module.imports if ident.name[0] != "_" else [])
    return next((m.names[ident.name] for m in tables if ident.name in m.names), None)


def has_yielded(ident):
    """The model leaves out the rule for a `:` whose name is computed."""
    files = [ident.module, *ident.module.imports]
    return ident.name in YIELDING and any(ident.name in file.bound for file in files)


def enter(ident):
    value = binding(ident)
    if value is None:
        if ident.name not in WORDS or has_yielded(ident):
            raise Error(f"undefined word {ident.name}")
        checked = ident.checked and ident.name in CHECKED_WORDS
        return (CHECKED_WORDS if checked else WORDS)[ident.name]()
    if type(value) is Block:
        return value
    stack.append(value)


def run(code):
    global calls
    calls += 1
    try:
        if calls > MAX_CALLS:
            raise Error("call stack overflow", fatal=True)
        site = None
        while code is not None:
            code, site = (enter(code), site) if type(code) is Ident else step_through(code, site)
    finally:
        calls -= 1


def skips(word):
    return binding(word) is None and len(stack) > 1 and type(stack[-2]) in SEQ


def named(pattern, values):
    """Each name in the pattern, with its value. Braces are taken apart from the right."""
    found = []
    for part, x in reversed(list(zip(pattern, values))):
        if type(part) is str:
            found.insert(0, (part, x))
            continue
        inner, where = part
        if type(x) not in (tuple, Record) or len(x) != len(inner):
            raise Error(f"expects {len(inner)} items or fields", where)
        found[:0] = named(inner, x.values if type(x) is Record else x)
    return found


def step_through(block, site):
    """Gives the code that the last word calls, if any, and that word's position.

    A curried or composed block has no positions, and takes `site`: the word that ran it.
    """
    spend(len(block.code) + 1)
    env = block.env
    for i, (kind, arg, where) in enumerate(block.code, 1):
        where = where or site
        try:
            then = None
            if kind == "push":
                stack.append(arg)
            elif kind == "local":
                stack.append(env[arg])
            elif kind == "block":
                stack.append(Block(arg, env))
            elif kind == "list":
                stack.append(tuple(apart(Block(arg, env))))
            elif kind == "bind":
                env = {**env, **dict(named(arg, take(len(arg))))}
            elif kind == "code":
                then = arg
            elif kind == "import":
                if not arg.ran:
                    arg.ran = True
                    run(Block(arg.code, {}))
            elif kind == "primitive":
                arg()
            elif kind == "drop" and skips(arg):
                WORDS["skip"]()
            else:
                then = arg
            while type(then) is Ident:
                then = enter(then)
            if len(stack) > MAX_STACK:
                raise Error("data stack overflow", fatal=True)
            if i == len(block.code):
                return then, where
            if then is not None:
                run(then)
        except Thrown as e:
            e.where = e.where or where
            raise
    return None, None


def apart(code):
    global stack
    outer, stack = stack, []
    try:
        run(code)
        return stack
    finally:
        stack = outer


def apply(code, *values):
    depth = len(stack)
    stack.extend(values)
    run(code)
    if len(stack) != depth + 1:
        raise Error("the block must leave one value")
    return stack.pop()
