"""extremes.py FOLDER: writes programs that exceed the optimiser's caps, as random ones do not."""
import itertools
import sys
from pathlib import Path

MANY = 60
VALUES = ["1", "2.5", '"a long string"', "{ 1 }", "{ 0.5 }", '{ "s" { } }', "'name", "dict"]


def repeat(pattern, count=MANY):
    """`#` counts from 0, `@` is one more, and `?` is a value of another type each time."""
    return " ".join(
        pattern.replace("#", str(i)).replace("@", str(i + 1)).replace("?", VALUES[i % len(VALUES)])
        for i in range(count)
    )


def nest(pattern, core, depth):
    for _ in range(depth):
        core = pattern.replace("_", core)
    return core


PAIRS = " ".join(f"{a} {b} pair ." for a, b in itertools.product(VALUES, repeat=2))
UPDATES = repeat("{ v# } zero [ drop ? ] when 'v# :")
PROGRAMS = {
    "variables": f"""{repeat("? 'v# :")} {UPDATES}
        2 [ [ {UPDATES} 1 zero / ] [ drop ] try ] times {repeat("v# .")}""",
    "versions": f"""[ | a b k | k [ b a k dec turn ] [ {{ a b }} ] if ] 'turn :
        [ 3 turn ] 'pair : {PAIRS}""",
    "call-chain": f"""{repeat("[ dup 0 < [ w@ ] when inc w@ 1 + ] 'w# :", 250)}
        [ dup . ] 'w250 : zero w0 . 0.5 w0 . [ "text" w0 ] [ drop "failed" . ] try""",
    "cycle": f"""{repeat("[ dup [ dec nip ? swap w@ ] when ] 'w# :")}
        [ w0 dup . ] 'w{MANY} : 0 150 zero + w0 S.""",
    "deep-types": """[ | x k | k [ { x } k dec wrap ] [ x ] if ] 'wrap : 1 20 wrap .
        [ | f k | k [ [ f call k + ] k dec close ] [ f ] if ] 'close : [ 0 ] 20 close call .
        dict 20 [ dict 0 rot set ] times .""",
    "blocks": f"""{{ {repeat("[ drop ? ] [ >str len # + ]", 30)} }} 0 swap [ call dup . ] each""",
    "idents": f"""{{ {repeat("'n#")} 'inc }} | names |
        names [ dup >str swap : ] each names [ call . ] each n7 . inc .""",
    "wide-calls": f"""[ | {repeat("a#", 30)} k |
        {repeat("a@", 29)} a0 k [ k dec spin k . ] when ] 'spin : {repeat("?", 30)} 5 spin S.""",
    "captures": f"""[ | {repeat("a#", 40)} | [ {{ {repeat("a#", 40)} }} ] ] 'capture :
        {{ {repeat("?", 40)} capture 0 }} zero at call .""",
    "tall-stack": f"""{repeat("?", 300)} 3 [ zero [ drop ] [ rot ] if ] times
        [ 1 zero / ] [ drop ] try S.""",
    "nested-loops": "1 " + nest("1 zero + [ _ zero [ 0.5 * ] when ] times", "inc", 12) + " .",
    "nested-maps": nest("{ _ }", "1", 12) + " " + nest("[ _ ] map", "0.5 *", 12) + " .",
    "nested-tries": nest("[ { zero } _ ] [ dup . inc throw ] try", "zero throw", 40),
    "nested-brackets": nest("[ { _ } ] call", "zero", 499) + " >str len .",
    "curry-chain": f"""[ ] {repeat("? swap curry 'dup compose")} call S.""",
}

folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
for name, text in PROGRAMS.items():
    (folder / f"{name}.stacc").write_text(f"args len 'zero :\n{text}\n", encoding="utf-8")
