"""How soon the language server answers an edit."""
import json
import statistics
import subprocess
import time
from collections.abc import Iterator

from . import sources
from .bench import Bench, Command, Failure
from .figure import Figure, time_ratio

LINES = 5000
EDITS = 21
URI = "untitled:large"
WORD = """\
[ ( numbers -- total ) | numbers |
  numbers [ {i} + dup * ] map [ 2 mod 0 = ] filter | even |
  even len 0 > [ even sum ] [ numbers word{callee} ] if
] 'word{i} :
{{ 1 2 {i} }} word{i} .
"""


def _send(server: "subprocess.Popen[bytes]", method: str, params: object, **more: int) -> bytes:
    """Gives the next message of the server's, unread."""
    assert server.stdin and server.stdout
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    server.stdin.flush()
    length = int(server.stdout.readline().split(b":")[1])
    return server.stdout.read(length + 2)


def _edit(server: "subprocess.Popen[bytes]", line: int, number: int) -> float:
    """The seconds from typing a wrong word, or deleting it again, to diagnostics and hints."""
    is_wrong = number % 2 == 0
    ends = {"start": 0, "end": 0 if is_wrong else len("oops ")}
    change = {
        "range": {end: {"line": line, "character": column} for end, column in ends.items()},
        "text": "oops " * is_wrong,
    }
    params = {"textDocument": {"uri": URI, "version": number + 1}, "contentChanges": [change]}
    # Neovim asks for the hints of the whole file.
    whole = {"start": {"line": 0, "character": 0}, "end": {"line": LINES, "character": 0}}
    start = time.perf_counter()
    published = _send(server, "textDocument/didChange", params)
    params = {"textDocument": {"uri": URI}, "range": whole}
    answer = _send(server, "textDocument/inlayHint", params, id=2)
    seconds = time.perf_counter() - start
    problems, hints = json.loads(published)["params"]["diagnostics"], json.loads(answer)["result"]
    if len(problems) != is_wrong or not hints:
        raise Failure(f"the language server answered with {problems} and {len(hints)} hints")
    return seconds


def editing(bench: Bench) -> Iterator[Figure]:
    """The language server"""
    words = bench.size(LINES // WORD.count("\n"))
    text = "".join(WORD.format(i=i, callee=i // 2) for i in range(words))
    run = [bench.stacc, bench.write("hello.stacc", sources.HELLO)]
    commands = {"first": Command(run), "cached": Command(run, keeps_cache=True)}
    hello = bench.race(commands, short=True)
    pipe = subprocess.PIPE
    with subprocess.Popen([bench.stacc, "--lsp"], stdin=pipe, stdout=pipe) as server:
        _send(server, "initialize", {"capabilities": {}}, id=1)
        _send(server, "textDocument/didOpen", {"textDocument": {"uri": URI, "text": text}})
        seconds = statistics.median(_edit(server, text.count("\n") // 2, i) for i in range(EDITS))
    for name, cost in hello.items():
        yield time_ratio(f"an edit to 5,000 lines / {name} hello world", seconds, cost.seconds, 20)
