"""Writes code of a wanted stack effect, by chaining rules."""
import functools
import itertools
import re
from dataclasses import dataclass, replace
from random import Random

from .literals import ATOMS
from .rules import SECTIONS, Rule
from .types import ANY, Bindings, is_data, parse, random_type

ATTEMPTS = 60
RISK_INSIDE_TRY = 0.9
# Rules that need no further code, for use where nothing more may nest.
FLAT_RULES = [r for r in SECTIONS["code"] if r.inputs and "`" not in r.code and not r.risky]


@functools.cache
def _flat_rules(given, wanted):
    """Those with exactly that effect. The answer is shared, so no program's seed may sway it."""
    random = Random(0)

    def fits(rule):
        bindings = Bindings(random)
        return bindings.all_fit(given, rule.inputs) and bindings.all_fit(rule.outputs, wanted)

    shape = len(given), len(wanted)
    return [r for r in FLAT_RULES if (len(r.inputs), len(r.outputs)) == shape and fits(r)]


@dataclass(frozen=True)
class Scope:
    # How much deeper rules may nest.
    depth: int
    # The chance that a rule that may fail is let through.
    risk: float
    # Each local as (name, type), the newest last.
    locals: tuple = ()

    def inner(self):
        return replace(self, depth=self.depth - 1)


class Builder:
    def __init__(self, random):
        self.random = random
        self.variables = []
        # Rules that use the program's own words and variables.
        self.own_rules = []
        # How many more rules the current line may use.
        self.fuel = 0
        self.rebinds_builtins = False
        self._numbers = itertools.count(1)

    def chance(self, probability):
        return self.random.random() < probability

    def fresh(self, prefix):
        return f"{prefix}{next(self._numbers)}"

    def value(self, wanted, scope):
        """Code that pushes one value."""
        if wanted in ("n", ANY) and self.chance(0.6):
            wanted = self._narrow(wanted)
        if wanted[0] == "(" and self.chance(0.7):
            return self._literal(wanted, scope)
        if self._has_room(scope) and self.chance(0.7):
            source = self._recent(scope.locals) if scope.locals and self.chance(0.5) else None
            found = self._apply(scope, [source[1]] if source else [], (wanted,))
            if found:
                return f"{source[0]} {found[0]}" if source else found[0]
        return self._leaf(wanted, scope)

    def effect(self, inputs, outputs, scope):
        """Code that turns the inputs into the outputs."""
        stack, code = list(inputs), []
        for _ in range(self.random.randint(1, 3)):
            if not self._has_room(scope):
                break
            used = min(len(stack), self.random.choice([0, 1, 1, 1, 2, 2, 3, 4]))
            rest, top = stack[:len(stack) - used], stack[len(stack) - used:]
            if top and self.chance(0.12):
                text, scope = self._bind_locals(top, scope)
                found = text, ()
            else:
                found = self._apply(scope, top)
            if found:
                code.append(found[0])
                stack = [*rest, *found[1]]
        if not code and stack and (text := self._flat(stack[-1:], stack[-1:])):
            code.append(text)
        return " ".join(filter(None, [*code, self._settle(stack, outputs, scope)]))

    def expand(self, code, bindings, scope, names=None):
        """A rule's code with its holes filled and its names made fresh."""
        names = dict(names or {})

        def fill(match):
            if match[1] is None:
                return names.setdefault(match[0], self.fresh(match[0][1]))
            if match[2] == "rebinding":
                rule = self.random.choice(SECTIONS["rebinding"])
                return self.expand(rule.code, bindings, scope) if self.rebinds_builtins else ""
            inside = replace(scope, risk=RISK_INSIDE_TRY) if match[1] else scope
            if ">" not in parse(match[2]):
                return self.value(bindings.fill(parse(match[2])[0]), inside)
            hole = Rule.of(match[2], "")
            inputs, outputs = bindings.fill_all(hole.inputs), bindings.fill_all(hole.outputs)
            return self.effect(inputs, outputs, inside)

        return re.sub(r"`(!?)(.*?)`|\$\w", fill, code)

    def _has_room(self, scope):
        return scope.depth > 0 and self.fuel > 0

    def _fits(self, lows, highs):
        return Bindings(self.random).all_fit(lows, highs)

    def _recent(self, items):
        return items[-1 - min(len(items) - 1, int(self.random.expovariate(0.7)))]

    def _narrow(self, wanted):
        return self.random.choice("if") if wanted == "n" else random_type(self.random, data=True)

    def _apply(self, scope, given, wanted=None):
        """Code for a rule whose first inputs are `given`, and the types that it leaves."""
        for _ in range(ATTEMPTS):
            own = self.own_rules and self.chance(0.25)
            rule = self.random.choice(self.own_rules if own else SECTIONS["code"])
            if len(rule.inputs) < len(given) or (wanted and len(rule.outputs) != len(wanted)):
                continue
            if rule.risky and not self.chance(scope.risk):
                continue
            # Few rules are risky, so that they need help to be seen inside `try`.
            if not rule.risky and scope.risk == RISK_INSIDE_TRY and self.chance(0.6):
                continue
            bindings = Bindings(self.random)
            if not bindings.all_fit(given, rule.inputs[:len(given)]):
                continue
            if wanted is not None and not bindings.all_fit(rule.outputs, wanted):
                continue
            self.fuel -= 1
            missing = bindings.fill_all(rule.inputs[len(given):])
            operands = [self.value(t, scope.inner()) for t in missing]
            code = " ".join([*operands, self.expand(rule.code, bindings, scope.inner())])
            return code, bindings.fill_all(rule.outputs)
        return None

    def _flat(self, given, wanted):
        """A short piece of code with exactly that effect, if there is one."""
        rules = _flat_rules(tuple(given), tuple(wanted))
        if not rules or self.chance(0.5 ** len(rules)):
            return None
        return self.expand(self.random.choice(rules).code, None, None)

    def _bind_locals(self, types, scope):
        added = tuple((self.fresh("l"), t) for t in types)
        text = f"| {' '.join(name for name, _ in added)} |"
        return text, replace(scope, locals=scope.locals + added)

    def _settle(self, stack, outputs, scope):
        """Code that makes the outputs of what is on the stack, and keeps what is already right."""
        kept = 0
        while kept < min(len(stack), len(outputs)) and self._fits([stack[kept]], [outputs[kept]]):
            kept += 1
        stack, outputs = stack[kept:], outputs[kept:]
        if not outputs:
            return " ".join("." if is_data(t) and self.chance(0.8) else "drop" for t in stack[::-1])
        if stack and scope.depth >= 0 and self.chance(0.7):
            if found := self._apply(scope, stack, outputs):
                return found[0]
        if stack and self.chance(0.7) and (text := self._flat(stack, outputs)):
            return text
        code = []
        if stack:
            text, scope = self._bind_locals(stack, scope)
            code.append(text)
        return " ".join([*code, *(self.value(t, scope) for t in outputs)])

    def _leaf(self, wanted, scope):
        for names, probability in (scope.locals, 0.8), (self.variables, 0.4):
            suitable = [name for name, t in names if self._fits([t], [wanted])]
            if suitable and self.chance(probability):
                return self._recent(suitable)
        if scope.locals and self.chance(0.7):
            name, t = self._recent(scope.locals)
            if text := self._flat([t], [wanted]):
                return f"{name} {text}"
        return self._literal(wanted, scope)

    def _literal(self, wanted, scope):
        if wanted in ("n", ANY):
            return self._literal(self._narrow(wanted), scope)
        if wanted in ATOMS:
            text = ATOMS[wanted](self.random)
            if wanted in "iub" and self.chance(0.35):
                return f"{text} zero +"
            if wanted == "f" and self.chance(0.35):
                return f"{text} zero 1 + *"
            return f"{text} zero skip" if wanted == "s" and self.chance(0.25) else text
        if wanted[0] == "(":
            return f"[ {self.effect(wanted[1], wanted[2], scope)} ]"
        if is_data(wanted):
            scope = replace(scope, depth=min(scope.depth, 1) - 1)
        else:
            scope = scope.inner()
        count = self.random.choice([0, 1, 2, 3, 3, 4] if scope.depth >= -1 else [0, 1, 2])
        items = [" ".join(self._leaf(t, scope) for t in wanted[1:]) for _ in range(count)]
        if wanted[0] == "[":
            return " ".join(["{", *items, "}"])
        return " ".join(["dict", *(f"{pair} set" for pair in items)])
