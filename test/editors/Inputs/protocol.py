"""The corners of the protocol: framing, the server's life, edits and positions."""
import json
import os
import unittest

from client import Client, ServerTest, between, frame, position


def code_of(response):
    return response["error"]["code"]


class Life(unittest.TestCase):
    def test_stages(self):
        client = Client()
        self.assertEqual(code_of(client.request("shutdown")), -32002)
        client.notify("textDocument/didOpen", textDocument={"uri": "untitled:a", "text": "+"})
        offered = client.request("initialize", capabilities={})["result"]["capabilities"]
        self.assertIs(offered["renameProvider"], True)
        self.assertEqual(code_of(client.request("initialize", capabilities={})), -32600)
        self.assertIsNone(client.request("shutdown")["result"])
        self.assertEqual(code_of(client.request("workspace/symbol", query="")), -32600)
        client.notify("exit")
        self.assertEqual((client.process.wait(), client.end(), client.published), (0, 0, []))

    def test_leaving_without_shutdown(self):
        for farewell in frame({"method": "exit"}), b"", b"Content-Length: 10\r\n\r\n{":
            client = Client()
            client.request("initialize", capabilities={})
            client.write(farewell)
            self.assertEqual(client.end(), 1)


class Messages(ServerTest):
    def test_malformed(self):
        hover = {"id": 5, "method": "textDocument/hover"}
        document = {"textDocument": {"uri": "untitled:a"}}
        for data, expected in [
            (frame(b"{oops"), (None, -32700)),
            (frame(b""), (None, -32700)),
            (frame(b'\xff'), (None, -32700)),
            (frame(b"[" * 60000), (None, -32700)),
            (b"Content-Type: none\r\n\r\n{}", (None, -32700)),
            (b"Content-Length: -1\r\n\r\n", (None, -32700)),
            (b"Content-Length: 99999999999999\r\n\r\n", (None, -32700)),
            (frame([]), (None, -32600)),
            (frame({"id": 4}), (4, -32600)),
            (frame({"id": [], "method": "shutdown"}), (None, -32600)),
            (frame({"id": "x", "method": "$/nothing"}), ("x", -32601)),
            (frame(hover), (5, -32602)),
            (frame({**hover, "params": {**document, "position": position(-1, 0)}}), (5, -32602)),
        ]:
            self.client.write(data)
            response = self.client.response()
            self.assertEqual((response["id"], code_of(response)), expected, data[:80])

    def test_what_needs_no_answer(self):
        self.client.write(frame({"id": 9, "result": None}))
        for method in "$/nothing", "textDocument/didOpen", "textDocument/didChange":
            self.client.notify(method)
        self.client.notify("$/cancelRequest", id=1234)
        self.assertEqual(self.client.request("workspace/symbol", query=""),
                         {"jsonrpc": "2.0", "id": 1, "result": []})

    def test_in_pieces_and_with_other_headers(self):
        request = frame({"id": 0, "method": "workspace/symbol", "params": {"query": ""}})
        header = b"Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n"
        for byte in header + request.lower():
            self.client.write(bytes([byte]))
        self.assertEqual(self.client.response()["result"], [])

    def test_cancellation(self):
        """One small write arrives whole, so the server has both before it starts."""
        asks = [{"id": i, "method": "workspace/symbol", "params": {"query": ""}} for i in (7, "7")]
        cancel = {"method": "$/cancelRequest", "params": {"id": 7}}
        self.client.write(b"".join(map(frame, [*asks, cancel])))
        self.assertEqual(code_of(self.client.response()), -32800)
        self.assertEqual(self.client.response()["result"], [])


class Texts(ServerTest):
    def ranges(self, name):
        return [problem["range"] for problem in self.problems(name)]

    def test_positions_count_utf16(self):
        for start, end in ("", "\n"), ("", "\r\n"), ("", "\r"), ("\ufeff", "\n"):
            self.open("a.stacc", f'{start}oops{end}"é😀" nope😀{end}')
            self.assertEqual(self.ranges("a.stacc"), [between((0, len(start)), (0, len(start) + 4)),
                                                      between((1, 6), (1, 12))])

    def test_a_stray_byte_or_half_a_pair_is_one_unit(self):
        for stray in b"\xe9", b"\\ud83d":
            params = {"textDocument": {"uri": "untitled:a", "text": '"?" nope'}}
            body = json.dumps({"method": "textDocument/didOpen", "params": params})
            self.client.published.clear()
            self.client.write(frame(body.encode().replace(b"?", stray)))
            self.assertEqual(self.ranges("untitled:a"), [between((0, 4), (0, 8))])

    def test_edits_apply_in_turn(self):
        self.open("a.stacc", '"😀" dupp\r\n1 .\r\n')
        self.change("a.stacc", {"range": between((0, 8), (1, 1)), "text": "\n"},
                    {"range": between((1, 0), (1, 999)), "text": "ab"},
                    {"range": between((99, 0), (99, 0)), "text": "cd"}, version=7)
        self.assertEqual(self.ranges("a.stacc"), [between((1, 0), (1, 2)), between((2, 0), (2, 2))])
        self.assertEqual(self.last_published("a.stacc")["version"], 7)
        self.change("a.stacc", {"text": ""}, {"range": between((1, 0), (0, 0)), "text": ""})
        self.assertEqual(len(self.problems("a.stacc")), 2)
        self.change("a.stacc", {"text": "1 ."})
        self.assertEqual(self.problems("a.stacc"), [])

    def test_closing_clears(self):
        self.open("untitled:one", "1 +")
        self.assertIn("stack underflow", self.messages("untitled:one")[0])
        self.client.notify("textDocument/didClose", textDocument={"uri": "untitled:one"})
        self.assertEqual(self.problems("untitled:one"), [])

    def test_importers_follow_the_buffer_and_then_the_disk(self):
        self.open("a.stacc", '"lib/b.stacc" import\n2 twice .')
        self.assertIn("cannot import", self.messages("a.stacc")[0])
        self.open("lib/b.stacc", "[ 2 * ] 'twice :")
        self.assertEqual(self.problems("a.stacc"), [])
        self.change("lib/b.stacc", {"text": "\n[ 2 mul ] 'twice :"})
        [problem] = self.problems("a.stacc")
        self.assertRegex(problem["message"], "^in b.stacc:2: undefined word `mul`")
        self.assertEqual(problem["range"], between((0, 0), (0, 13)))
        self.assertEqual(problem["relatedInformation"][0]["location"],
                         {"uri": self.uri("lib/b.stacc"), "range": between((1, 4), (1, 7))})
        self.save("lib/b.stacc", "[ ] 'other :")
        self.client.notify("textDocument/didClose", textDocument={"uri": self.uri("lib/b.stacc")})
        self.assertEqual(self.messages("a.stacc"), ["undefined word `twice`"])
        self.save("lib/b.stacc", "[ 2 * ] 'twice :")
        self.client.notify("workspace/didChangeWatchedFiles", changes=[])
        self.assertEqual(self.problems("a.stacc"), [])

    def test_nothing_runs_and_no_pipe_is_read(self):
        os.mkfifo(self.folder / "pipe")
        effects = f'"x" "{self.folder}/made" write-file [ true ] [ ] while'
        self.open("a.stacc", effects + '\n"pipe" import')
        self.assertIn("no pipe", self.messages("a.stacc")[0])
        self.assertFalse((self.folder / "made").exists())

    def test_sources_that_have_no_tree(self):
        for name, text, message in [("a.stacc", "[" * 2000, "too deep"),
                                    ("a.stacc", "1 \0 .", "binary"),
                                    ("a.zorth", "nope", "nope")]:
            self.open(name, text)
            self.assertIn(message, self.messages(name)[0])
            self.assertIsNone(self.ask("completion"))

    def test_every_request_at_every_stage_of_typing(self):
        text = ('"std/text" import { \'x } \'box record\n'
                '[ ( b -- ) | { a } | "é\\n" a + . ] \'f :  -- c\n1 box .x\n')
        whole = between((0, 0), (9, 0))
        for end in range(len(text)):
            self.open("a.stacc", text[:end] + "^")
            for method in ("hover inlayHint definition references documentHighlight documentSymbol "
                           "codeAction formatting" + " completion" * (end % 8 == 0)).split():
                self.assertNotIsInstance(self.ask(method, range=whole), str)


unittest.main()
