"""A scripted client of the language server, and a test case that has one."""
import json
import pathlib
import subprocess
import tempfile
import unittest

CAPABILITIES = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "publishDiagnostics": {"relatedInformation": True},
        "rename": {"prepareSupport": True},
    }
}


def frame(message):
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)


def position(line, character):
    return {"line": line, "character": character}


def between(start, end):
    return {"start": position(*start), "end": position(*end)}


def position_of(text, offset):
    lines = text[:offset].split("\n")
    return position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)


def offset_of(text, place):
    lines = text.split("\n")
    before = lines[place["line"]].encode("utf-16-le")[:2 * place["character"]].decode("utf-16-le")
    return sum(len(line) + 1 for line in lines[:place["line"]]) + len(before)


def covered(text, span):
    return text[offset_of(text, span["start"]):offset_of(text, span["end"])]


def edited(text, edits):
    places = [[offset_of(text, edit["range"][end]) for end in ("start", "end")] for edit in edits]
    for (start, end), new in sorted(zip(places, (e["newText"] for e in edits)), reverse=True):
        text = text[:start] + new + text[end:]
    return text


class Client:
    def __init__(self):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(["stacc", "--lsp"], stdin=pipe, stdout=pipe)
        self.published = []

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def notify(self, method, **params):
        self.write(frame({"jsonrpc": "2.0", "method": method, "params": params}))

    def response(self):
        while True:
            length = int(self.process.stdout.readline().removeprefix(b"Content-Length:"))
            assert self.process.stdout.readline() == b"\r\n"
            message = json.loads(self.process.stdout.read(length))
            assert message["jsonrpc"] == "2.0"
            if "method" not in message:
                assert ("result" in message) != ("error" in message)
                return message
            if message["method"] == "textDocument/publishDiagnostics":
                self.published.append(message["params"])

    def request(self, method, **params):
        self.write(frame({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}))
        return self.response()

    def end(self):
        self.process.communicate()
        return self.process.returncode


class ServerTest(unittest.TestCase):
    """Has a running server, whose workspace is an empty folder. Files go by their names in it."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="a é%41 ")
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name).resolve()
        self.texts = {}
        self.client = Client()
        self.client.request("initialize", rootUri=self.folder.as_uri(), capabilities=CAPABILITIES)
        self.client.notify("initialized")

    def tearDown(self):
        self.assertIsNone(self.client.request("shutdown")["result"])
        self.client.notify("exit")
        self.assertEqual(self.client.end(), 0)

    def uri(self, name):
        return name if ":" in name else (self.folder / name).as_uri()

    def name_of(self, uri):
        return next(name for name in self.texts if self.uri(name) == uri)

    def save(self, name, text):
        self.texts[name] = text
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def open(self, name, text):
        """A ^ in the text is the cursor."""
        self.texts[name] = text.replace("^", "")
        self.at = {"textDocument": {"uri": self.uri(name)}}
        self.at["position"] = position_of(text, max(text.find("^"), 0))
        document = {"uri": self.uri(name), "version": 1, "text": self.texts[name]}
        self.client.notify("textDocument/didOpen", textDocument=document)

    def change(self, name, *changes, version=2):
        document = {"uri": self.uri(name), "version": version}
        self.client.notify("textDocument/didChange", textDocument=document, contentChanges=changes)

    def ask(self, method, text=None, **params):
        """The result at the cursor, or the error's message. A text is first opened as a.stacc."""
        if text is not None:
            self.open("a.stacc", text)
        response = self.client.request(f"textDocument/{method}", **self.at, **params)
        return response["result"] if "result" in response else response["error"]["message"]

    def last_published(self, name):
        self.client.request("any request comes after them")
        return [p for p in self.client.published if p["uri"] == self.uri(name)][-1]

    def problems(self, name):
        return self.last_published(name)["diagnostics"]

    def messages(self, name):
        return [problem["message"].split("\n")[0] for problem in self.problems(name)]
