"""Derives wrong uses of each word from its signature, and runs them in batches under `try`."""
import tempfile

import all_modes
from generate_words import read_words

SAMPLES = {
    "i": "0", "f": "2.5", "s": '"1"', "l": "{ 1 }", "d": "dict", "b": "[ ]", "y": "'name",
    "z": "1 zeros", "r": "1 box",
}
# The samples that each letter of a signature accepts. `e` is a key, and `o` converts to a number.
ACCEPTS = {
    "i": "i", "w": "i", "f": "if", "n": "if", "s": "s", "l": "l", "d": "d", "y": "y", "b": "z",
    "r": "r", "t": "sz", "v": "lz", "q": "lsz", "m": "dr", "k": "lszdr", "c": "by", "e": "islyzr",
    "o": "ifs", "x": "ifsldbyzr",
}
# Where one operand's type decides another's, a signature says too little.
ALTERNATIVES = {
    "+": "nn ss ll bb",
    "< <= > >= min max": "nn ss ll bb rr",
    ">int >float": "o",
    ">big": "i s",
    "at": "qi de rx",
    "set": "lix sis bii dex rxx",
    "update": "qic dec rxc",
    "update-or": "dexc rxxc",
    "append prepend": "lx ss bi",
    "find count": "vx ss",
    "insert": "lix sis bii",
    "has": "de rx",
    "remove": "de",
    "at-or": "dex rxx",
}
# `args len` is 0, but only at run time.
PRELUDE = f"{{ 'name }} 'box record {{ {' '.join(SAMPLES.values())} }} 'samples :\n"
UNKNOWN_DEPTH = "args len iota [ ] each"


def forms(word):
    """The operand letters that the word accepts."""
    for names, alternatives in ALTERNATIVES.items():
        if word.name in names.split():
            return alternatives.split()
    operands = word.signature.partition(">")[0].lower()
    is_shuffle = operands.startswith("a")
    return ["x" * len(operands) if is_shuffle else operands]


def right_types(form):
    return [ACCEPTS[letter][0] for letter in form]


def too_few(word):
    types = right_types(forms(word)[0])
    return [types[missing:] for missing in range(1, len(types) + 1)]


def wrong_types(word):
    def accepted(types):
        return any(all(t in ACCEPTS[c] for t, c in zip(types, form)) for form in forms(word))

    varied = (
        (*types[:i], other, *types[i + 1:])
        for types in map(right_types, forms(word))
        for i in range(len(types))
        for other in SAMPLES
    )
    return [types for types in dict.fromkeys(varied) if not accepted(types)]


def constants(types):
    return " ".join(SAMPLES[t] for t in types)


def hidden(types):
    return " ".join(f"samples args len {list(SAMPLES).index(t)} + at" for t in types)


def check(title, mistakes, push, complaint):
    cases = [
        (word.name, f"{push(types)} {word.name}")
        for word in read_words()
        for types in mistakes(word)
    ]
    lines = [f'[ {code} "no error" throw ] [ . ] try\n' for _, code in cases]
    with tempfile.TemporaryDirectory() as folder:
        result = all_modes.run(folder, "operands.stacc", PRELUDE + "".join(lines))
    messages = result.stdout.splitlines()
    if result.returncode or len(messages) != len(cases):
        raise SystemExit(f"{title}: {len(messages)} messages of {len(cases)}\n{result.stderr}")
    wrong = [
        f"{code}: {message}"
        for (name, code), message in zip(cases, messages)
        if complaint not in message or f"`{name}`" not in message
    ]
    print(*wrong, f"{title}: {len(cases)} cases, {len(wrong)} wrong", sep="\n")


check("too few constants", too_few, constants, "stack underflow")
check("too few at run time", too_few, lambda ts: f"{UNKNOWN_DEPTH} {hidden(ts)}", "stack underflow")
check("wrong constants", wrong_types, constants, "expects")
check("wrong types at run time", wrong_types, hidden, "expects")
