"""Writes code of a wanted stack effect, by chaining rules."""
import functools
import itertools
import re
from dataclasses import dataclass, replace

from .features import FEATURE_OF_WORD
from .literals import ATOMS, HIDING
from .rules import SECTIONS, THEMES, Rule
from .types import ANY, PAIRS, PARENTS, Bindings, Palette, is_data, is_variable, parse

ATTEMPTS = 40
RISK_INSIDE_TRY = 0.9
# Rules that need no further code, for use where nothing more may nest.
FLAT_RULES = [r for r in SECTIONS["code"] if r.inputs and not (r.risky or set("`@") & set(r.code))]
# A hole, a section's name, a fresh name with or without a type, or a block's bracket.
NOTATION = re.compile(r"`(!?)(.*?)`|@([a-z-]+)|(\$\w)(?::(\S+))?|(?<!\S)[][](?!\S)")


def _family(t):
    """Types of different families never fit each other. None may be of any family."""
    if is_variable(t) or t == ANY:
        return None
    return _family(PARENTS[t]) if t in PARENTS else t[0]


@functools.cache
def _candidates(rules_of, given, wanted):
    """The theme's rules that may fit those families. With no theme, the flat rules."""
    def agree(families, types):
        return all(a is None or _family(t) in (None, a) for a, t in zip(families, types))

    def may_fit(rule):
        leaves = wanted is None or len(wanted) == len(rule.outputs) and agree(wanted, rule.outputs)
        return leaves and len(given) <= len(rule.inputs) and agree(given, rule.inputs)

    return list(filter(may_fit, rules_of.sections["code"] if rules_of else FLAT_RULES))


def _families(types):
    return None if types is None else tuple(map(_family, types))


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
    def __init__(self, random, features, themes):
        self.random = random
        self.themes = themes
        self.palette = Palette(random, features, " ".join(t.favourite_types for t in themes))
        self.variables = []
        # The built-in names that the program has made its own.
        self._taken = set()
        # Rules that use the program's own words and variables.
        self.own_rules = []
        # How many more rules the current line may use.
        self.fuel = 0
        self.rebinds_builtins = self.chance(0.2)
        # The share of literals whose value is hidden from the compiler.
        self._opacity = random.choice([0, 0.2, 0.4, 0.8])
        self._numbers = itertools.count(1)

    def bindings(self):
        return Bindings(self.palette)

    def pick(self, section, scope):
        """A rule of that section that the program may use, most often from its own themes."""
        rules = self._theme().sections.get(section) or SECTIONS[section]
        for _ in range(ATTEMPTS):
            if self._allows(rule := self.random.choice(rules), scope):
                return rule
        return next(rule for rule in SECTIONS[section] if self._allows(rule, scope))

    def chance(self, probability):
        return self.random.random() < probability

    def fresh(self, prefix):
        return f"{prefix}{next(self._numbers)}"

    def own_name(self, prefix, probability=0.3):
        """Now and then a built-in word's name, which older programs were free to use."""
        name = self.random.choice(list(FEATURE_OF_WORD))
        is_free = FEATURE_OF_WORD[name] not in self.palette.features and name not in self._taken
        if is_free and self.chance(probability):
            self._taken.add(name)
            return name
        return self.fresh(prefix)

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
        names = {} if names is None else names
        scopes = [scope]

        def fill(match):
            risky, hole, section, name, annotation = match.groups()
            if hole is not None:
                inside = replace(scopes[-1], risk=RISK_INSIDE_TRY) if risky else scopes[-1]
                return self._fill_hole(hole, bindings, inside)
            if section == "rebinding" and not self.rebinds_builtins:
                return ""
            if section:
                return self.expand(self.pick(section, scope).code, bindings, scopes[-1], names)
            if name:
                name = names.setdefault(name, self.fresh(name[1].lower()))
                if annotation:
                    local = name, bindings.fill(parse(annotation)[0])
                    scopes[-1] = replace(scopes[-1], locals=(*scopes[-1].locals, local))
                return name
            scopes[:] = [*scopes, scopes[-1]] if match[0] == "[" else scopes[:-1]
            return match[0]

        return NOTATION.sub(fill, code)

    def _fill_hole(self, hole, bindings, scope):
        if ">" not in parse(hole):
            return self.value(bindings.fill(parse(hole)[0]), scope)
        rule = Rule.of(hole, "")
        return self.effect(bindings.fill_all(rule.inputs), bindings.fill_all(rule.outputs), scope)

    def _theme(self):
        return self.random.choice(self.themes) if self.chance(0.6) else THEMES["core"]

    def _allows(self, rule, scope):
        return rule.needs <= self.palette.features and (not rule.risky or self.chance(scope.risk))

    def _has_room(self, scope):
        return scope.depth > 0 and self.fuel > 0

    def _fits(self, lows, highs):
        return self.bindings().all_fit(lows, highs)

    def _recent(self, items):
        return items[-1 - min(len(items) - 1, int(self.random.expovariate(0.7)))]

    def _narrow(self, wanted):
        return self.random.choice("if") if wanted == "n" else self.palette.random_type(data=True)

    def _apply(self, scope, given, wanted=None):
        """Code for a rule whose first inputs are `given`, and the types that it leaves."""
        families = _families(given), _families(wanted)
        for _ in range(ATTEMPTS):
            own = self.own_rules and self.chance(0.35)
            rules = self.own_rules if own else _candidates(self._theme(), *families)
            if not rules:
                continue
            rule = self.random.choice(rules)
            if len(rule.inputs) < len(given) or (wanted and len(rule.outputs) != len(wanted)):
                continue
            if not self._allows(rule, scope):
                continue
            # Few rules are risky, so that they need help to be seen inside `try`.
            if not rule.risky and scope.risk == RISK_INSIDE_TRY and self.chance(0.6):
                continue
            bindings = self.bindings()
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
        rules = _candidates(None, _families(given), _families(wanted))
        for rule in self.random.sample(rules, min(len(rules), ATTEMPTS // 4)):
            bindings = self.bindings()
            if rule.needs <= self.palette.features and bindings.all_fit(given, rule.inputs):
                if bindings.all_fit(rule.outputs, wanted):
                    return self.expand(rule.code, bindings, Scope(0, 0))
        return None

    def _bind_locals(self, types, scope):
        added = tuple((self.own_name("l", 0.03), t) for t in types)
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
            hidden = wanted in HIDING and self.chance(self._opacity)
            return f"{text} {HIDING[wanted]}" if hidden else text
        if wanted[0] == "(":
            return f"[ {self.effect(wanted[1], wanted[2], scope)} ]"
        if is_data(wanted):
            scope = replace(scope, depth=min(scope.depth, 1) - 1)
        else:
            scope = scope.inner()
        if isinstance(wanted, str) or wanted[0] in PAIRS:
            rules = [r for r in SECTIONS["literals"] if r.outputs[0][0] == wanted[0]]
            rule = self.random.choice([r for r in rules if self._allows(r, scope)])
            bindings = self.bindings()
            bindings.all_fit(rule.outputs, [wanted])
            return self.expand(rule.code, bindings, scope)
        count = self.random.choice([0, 1, 2, 3, 3, 4] if scope.depth >= -1 else [0, 1, 2])
        items = [" ".join(self._leaf(t, scope) for t in wanted[1:]) for _ in range(count)]
        if wanted[0] == "[":
            return " ".join(["{", *items, "}"])
        return " ".join(["dict", *(f"{pair} set" for pair in items)])
