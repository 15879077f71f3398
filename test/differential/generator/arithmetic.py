"""Families of words that only compute: many operands, many results, and recursion.

These are the calls that the compiler promises LLVM the most about.
"""
from dataclasses import dataclass

OPERATORS = ["+", "+", "-", "*", "bitxor", "max", "+ 7 %"]


@dataclass(frozen=True)
class Word:
    name: str
    # Besides the depth of the recursion, which comes last.
    inputs: int
    outputs: int


class Family:
    def __init__(self, builder):
        self.builder, self.random = builder, builder.random
        self.words = []

    def define(self):
        """A word that may call itself, and those before it."""
        random = self.random
        outputs = random.choice([1, 1, 1, 2, 3, 4, 7] if self.words else [2, 4, 4, 5, 7])
        word = Word(self.builder.fresh("p"), random.choice([0, 0, 1, 2, 6]), outputs)
        depth, *names = self._names(word.inputs + 1)
        known = [*names, depth]
        base = self._values(word.outputs, known)
        step = []
        if self.words:
            step.append(self._call(random.choice(self.words), f"{depth} 2 % 1 +", known))
        if self.builder.chance(0.15):
            step += [self._values(word.inputs, known), f"{depth} 1 - {word.name}"]
        else:
            step += [self._call(word, f"{depth} 1 -", known), self._values(word.outputs, known)]
        self.words.append(word)
        body = f"{depth} 0 <= [ {base} ] [ {' '.join(step)} ] if"
        return f"[ | {' '.join([*names, depth])} | {body} ] '{word.name} :"

    def use(self):
        """A loop that needs the results of one call only after, and because of, the next."""
        index = self.builder.fresh("i")
        steps, earlier = [], []
        for word in self.words:
            known = [index, *(earlier if self.builder.chance(0.3) else [])]
            steps.append(self._call(word, index, known))
            if earlier:
                condition = self.random.choice(["2 %", "3 %", "2 % not"])
                shown = earlier[-self.random.choice([1, 1, len(earlier)]):]
                steps.append(f"{known[-1]} {condition} [ {' . '.join(shown)} . ] when")
            earlier = known[-word.outputs:]
        return f"0 zero 5 + [ | {index} | {' '.join(steps)} {earlier[-1]} . ] for"

    def _names(self, count):
        return [self.builder.fresh("a") for _ in range(count)]

    def _recent(self, known):
        return self.random.choice(known[-5:])

    def _values(self, count, known):
        def value():
            if self.builder.chance(0.2):
                return str(self.random.randint(1, 9))
            operands = self._recent(known), self.random.choice(known)
            return " ".join([*operands, self.random.choice(OPERATORS)])

        return " ".join(value() for _ in range(count))

    def _call(self, word, depth, known):
        """Adds the names of the results to those known."""
        operands, results = self._values(word.inputs, known), self._names(word.outputs)
        known += results
        return f"{operands} {depth} {word.name} | {' '.join(results)} |".lstrip()


def arithmetic_words(builder, _scope):
    family = Family(builder)
    lines = [family.define() for _ in range(builder.random.randint(2, 3))]
    return "\n".join([*lines, family.use()])
