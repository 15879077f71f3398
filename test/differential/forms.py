"""forms.py FOLDER: writes programs in which inline and runtime forms meet the same values.

Each word gets every combination of some awkward operands, first where the compiler knows their
types, and then through an ident that it cannot see. A program throws if the two give different
results or messages, and prints the results for the model to check.
"""
import itertools
import sys
from pathlib import Path

from generate_words import read_words

SAMPLES = {
    "i": "0 -1 2 63 64 9007199254740993 9223372036854775807 -9223372036854775808",
    "u": "-1 0 1 2 3 9",
    "z": "-1 0 97 233 255 256 55296 128512 1114112",
    "f": "-0.0 2.0 -2.5 0.49999999999999994 9007199254740992.0 9223372036854775808.0 1e308 0.0 0 /",
    "g": "0 >big -1 >big 2 >big 1 >big 63 shl",
    "s": '"" "a" "é" " 12" "abcdefg" "abcdefgh" "ab😀 and more"',
    "y": "'red 'snd 'fst",
    "l": "{ } { 2 } { 2 0 -1 } { 9223372036854775807 2 }",
    "v": "{ } { 2.0 } { 0.0 0 / -0.0 1e308 }",
    "w": '{ 2 2.0 } { "a" \'red { 2 } }',
    "m": '0 zeros "a" >bytes "é and more" >bytes',
    "d": 'dict dict 2 0 set dict "abcdefgh" 1 set \'red 2.5 set { 2 } "a" set "é" { } set 0 0 set',
    "r": "1 2 pair 1 2.0 pair 2 \"a\" pair",
    "c": "[ ] [ drop 1 ] [ 2 * ]",
}
NUMBERS = "ii if fi ff gi ig"
KEYED = "di ds dy dl dg"
# Words, and the samples for each of their operands.
FORMS = {
    "+": f"{NUMBERS} ss ll lv mm",
    "- * / % divmod": NUMBERS,
    "pow": "iu if fi ff gu",
    "mod bitand bitor bitxor": "ii gi",
    "shl shr ushr and or xor": "ii",
    "inc dec neg abs floor ceil round sqrt": "i f g",
    "bitnot not": "i",
    "= !=": f"{NUMBERS} ss yy ll lv mm ml dd rr is",
    "< >=": f"{NUMBERS} ss ll vv mm rr",
    "<= > min max": "ii if ff ss",
    ">int >float >big": "i f g s",
    ">str type": "i f g s y l m d r",
    "ord": "s",
    "chr": "z",
    "iota zeros": "u",
    "range": "uu",
    "fill": "ui uf us",
    "len": "s l v w m d r",
    "first last pop reverse >list": "s l v w m",
    "sort": "s l v m",
    "sum": "l v w m",
    ">bytes": "s l",
    ">text": "m",
    "at": f"si li vi wi mi ry {KEYED}",
    "set": "sus luu luf vuu wus muz ryu diu dsu dyu",
    "update": "suc luc muc ryc dsc dyc",
    "append prepend": "ss li lf vf vi ws mz",
    "insert": "sus luu luf muz",
    "take skip": "si li vi mi",
    "slice": "suu luu muu",
    "find count": "ss li lf vf wy mz",
    "zip": "ss lv ml",
    "has": f"ry {KEYED}",
    "remove": KEYED,
    "at-or": "diu dsu dyu dlu",
    "keys values": "d r",
    "entries": "d",
    ">dict": "l w",
}
PROGRAMS = 4
# The first operand comes from this module, so that idents and records cross files.
MODULE = "//--- samples.stacc\n"
PRELUDE = """"samples.stacc" import
[ | direct operands word |
  [ { operands [ ] each { word 'drop } args len at call } ] [ ] try | indirect |
  direct >str indirect >str != [ { operands word direct indirect } throw ] when
  direct type "list" = [ direct ] [ "error" ] if .
] 'compare :
"""


def samples(prefix):
    lists = [f"{{ {values} }} '{prefix}-{letter} :\n" for letter, values in SAMPLES.items()]
    return "{ 'fst 'snd } 'pair record\n" + "".join(lists)


def loops(word, form):
    names = "abc"[:len(form)]
    operands = " ".join(names)
    code = f"[ {{ {operands} {word} }} ] [ ] try {{ {operands} }} '{word} compare"
    for name, letter in reversed(list(zip(names, form))):
        code = f"{'their' if name == 'a' else 'our'}-{letter} [ | {name} | {code} ] each"
    return code + "\n"


def unlisted_words():
    """Those that the compiler builds itself, and that take values and no code."""
    listed = {word for words in FORMS for word in words.split()} | {":"}
    table = (Path(__file__).resolve().parents[2] / "lib" / "ast" / "Words.def").read_text("utf-8")
    intrinsics = [line for line in table.splitlines() if line.startswith("INTRINSIC(")]
    return [
        word.name
        for word in read_words()
        if any(f', "{word.name}", ' in line for line in intrinsics)
        and (operands := word.signature.partition(">")[0])
        and "c" not in operands
        and word.name not in {*listed, "match", "cond"}
    ]


if missing := unlisted_words():
    sys.exit(f"FORMS lacks {' '.join(missing)}")
lines = [
    loops(word, form)
    for words, forms in FORMS.items()
    for word, form in itertools.product(words.split(), forms.split())
]
folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
for number in range(PROGRAMS):
    text = "".join([PRELUDE, samples("our"), *lines[number::PROGRAMS], MODULE, samples("their")])
    (folder / f"forms{number}.stacc").write_text(text, encoding="utf-8")
