"""agreement.py SCRATCH: runs words on all samples, and holds `stacc --effects` to what happened."""
import subprocess
import sys
from pathlib import Path

from generate_words import read_words

PRELUDE = "{ 'x } 'box record\n"
SAMPLES = ["0", "2.5", "1 >big", '"1"', "{ 1 2 }", "{ { 2.5 } }", "{ 1 } >bytes",
           "dict 0 2.5 set", "1 box", "'x"]
SKIPPED_SECTIONS = {"Stack", "Names and control", "Input and output", "The process"}
CODE = {"each": "[ drop ]", "filter": "[ drop true ]", "any": "[ drop 0 ]", "all": "[ drop 0 ]",
        "reduce": "[ nip ]", "reduce1": "[ nip ]", "scan": "[ nip ]", "scan1": "[ nip ]"}
# What each name in an effect stands for. The rarer types go without saying there.
MEANINGS = {
    "number": "integer float big", "integer": "integer big", "seq": "list string bytes",
    "list": "list bytes", "string": "string bytes", "code": "block ident", "record": "box",
}
DRIVER = """
[ | uses | { uses [ | use | 0 samples len [ use swap append ] for ] each } ] 'extend :
0 phrases len [ | i | phrases i at | { arity code } |
  { { } } arity 'extend times [ | use |
    [ { use [ samples swap at ] each code call } 'type map
      { i use "," join } swap + " " join . ] 'drop try
  ] each
] for
"""


def phrases():
    """Pieces of code, each with the number of samples that it takes."""
    for word in read_words():
        operands = word.signature.partition(">")[0]
        if word.section in SKIPPED_SECTIONS or not operands or word.name == "rand":
            continue
        code = f"{CODE.get(word.name, '[ ]')} {word.name}" if "c" in operands else word.name
        yield len(operands.replace("c", "")), code
        if word.signature[-1] in "1lu]*" and word.name != "each":
            yield len(operands.replace("c", "")), code + " first"
    yield 1, "| { a } | a"
    yield 1, "{ 'box [ ] 0 [ 2.5 ] [ ] } match"


def stacc(path, text, *options):
    path.write_text(PRELUDE + text, encoding="utf-8")
    done = subprocess.run(["stacc", *options, path], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def fits(found, foreseen):
    names = foreseen.split("|")
    return "any" in names or any(found in MEANINGS.get(name, name).split() for name in names)


def main():
    path, tried = Path(sys.argv[1]), list(phrases())
    table = " ".join(f"{{ {arity} [ {code} ] }}" for arity, code in tried)
    program = f"{{ {' '.join(SAMPLES)} }} 'samples : {{ {table} }} 'phrases : {DRIVER}"
    uses = []
    for line in stacc(path, program, "-O0"):
        phrase, operands, *types = line.split()
        samples = [SAMPLES[int(index)] for index in operands.split(",")]
        uses.append((" ".join([*samples, tried[int(phrase)][1]]), types))

    words = "\n".join(f"[ {code} ] 'use{i} :" for i, (code, _) in enumerate(uses))
    effects = [line for line in stacc(path, words, "--effects") if line.startswith("use")]
    wrong = 0
    for (code, types), effect in zip(uses, effects, strict=True):
        foreseen = effect.partition("--")[2].split()[:-1]
        if len(foreseen) != len(types) or not all(map(fits, types, foreseen)):
            wrong += 1
            print(code, "gave", *types, "but the effect is", effect)
    print(f"{len(uses)} uses ran, {wrong} were misjudged")


if __name__ == "__main__":
    main()
