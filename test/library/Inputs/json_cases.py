"""json_cases.py write|check: texts at the edge of JSON, and what Python's reader makes of them.

Python is held to RFC 8259, and to the choices that std/json documents.
"""
import itertools
import json
import math
import random
import re
import sys

SOUND = [
    rb'{"a": [1, -0.5e+2, true, false, null], "long key one": {}, "a": "again"}',
    rb'["\"\\\/\b\f\n\r\t", "\u0000\u00e9\uD834\uDD1E\ud800\udc00x\udc00", []]',
    '[" é€𝄞\x7f\u2028\uffff", 0, -0, 1E2, 0.1e-400]'.encode(),
    b" \t\r\n[9223372036854775807,-9223372036854775809,123456789012345.6, 0.30000000000000004] ",
]
PIECES = [
    *(bytes([byte]) for byte in b'[]{},:"\\/-+.eE019 \t\n\r\f\v\0\x1f\x7f\'*#ux'),
    b"\xff", b"\xc0\x80", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xe2\x82", b"\xef\xbb\xbf",
    "\u00a0".encode(), "\u2060".encode(), "１".encode(),
    b"NaN", b"Infinity", b"True", b"nul", b"//", b"/**/", b"0x1", b"\\u", b"\\ud800", b"\\u+123",
]


def texts():
    for alphabet, longest in (b"-+01.e", 5), (b'[]{},:"1', 4):
        for size in range(longest + 1):
            yield from map(bytes, itertools.product(alphabet, repeat=size))
    for text in SOUND:
        for i in range(len(text) + 1):
            yield from (text[:i], text[i:], text[:i] + text[i + 1:])
            yield from (text[:i] + piece + text[i:] for piece in PIECES)
    chance = random.Random(8259)
    for _ in range(2000):
        whole, fraction = (chance.randrange(10 ** chance.randint(1, 20)) for _ in range(2))
        yield f"[{whole}, {whole}.{fraction}, -{fraction}e{chance.randint(-330, 310)}]".encode()


def finite(spelling):
    if not math.isfinite(float(spelling)):
        raise ValueError(spelling)
    return float(spelling)


def integer(spelling):
    return int(spelling) if -2**63 <= int(spelling) < 2**63 else finite(spelling)


def canonical(text):
    """Equal for texts with the same value, in which 1 is not 1.0."""
    try:
        value = json.loads(text.decode("utf-8-sig"), parse_constant=finite, parse_float=finite,
                           parse_int=integer)
    except ValueError:
        return None
    return re.sub("[\ud800-\udfff]", "\ufffd", json.dumps(value, ensure_ascii=False))


def check(answers):
    accepted = 0
    for text, answer in zip(texts(), answers, strict=True):
        wanted = canonical(text)
        is_right = answer == b"refused" if wanted is None else canonical(answer) == wanted
        assert is_right, (text, answer)
        accepted += wanted is not None
    print(f"{accepted} accepted, {len(answers) - accepted} refused")


if sys.argv[1] == "write":
    for case in texts():
        print(*case)
else:
    check(sys.stdin.buffer.read().split(b"\n")[:-1])
