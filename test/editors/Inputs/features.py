"""What the server answers."""
import pathlib
import unittest
import urllib.parse

from client import ServerTest, between, covered, edited

SQUARE = "-- Not this.\n\n-- Multiplies it\n-- by itself.\n[ ( n -- square ) dup * ] 'square :\n"
POINT = "{ 'x 'y } 'point record\n"


class Stack(ServerTest):
    def hover(self, text):
        return self.ask("hover", text)["contents"]["value"]

    def hints(self, text, lines=(0, 99)):
        hints = self.ask("inlayHint", text, range=between((lines[0], 0), (lines[1], 0)))
        return {hint["position"]["line"]: hint["label"] for hint in hints}

    def test_hover(self):
        self.assertRegex(self.hover('1 "a" sw^ap'),
                         r"(?s)swap \( a b -- b a \).*Exchanges the top two.*"
                         r"before: `\( integer string \)`.*after: `\( string integer \)`")
        self.assertRegex(self.hover(SQUARE + "2.5 ^square"),
                         r"^```stacc\nsquare \( n -- square \)\n```\n\n"
                         r"Multiplies it\nby itself.\n\n"
                         r"Inferred: `\( number -- number \)`\n\nStack before: `\( float \)`")
        self.assertIn("twice ( number -- number )", self.hover("[ 2 * ] 'twice^ :"))
        self.assertIn("point ( ", self.hover(POINT + "1 2 ^point"))
        self.assertIn("point? ( x -- flag )", self.hover(POINT + "1 ^point?"))
        self.assertIn("Declares a type", self.hover("{ } 'leaf ^record"))
        self.assertIn("From `std/math`", self.hover('"std/math" import 4 6 ^gcd'))
        self.assertEqual(self.hover("1 { }  ^  len"), "Stack: `( integer list )`")

    def test_hints(self):
        text = '1 "😀"  -- two\n\nswap\n2drop\n'
        self.assertEqual(self.hints(text),
                         {0: "( integer string )", 2: "( string integer )", 3: "( )"})
        self.assertEqual(self.hints(text, (1, 3)), {2: "( string integer )"})
        [hint] = self.ask("inlayHint", range=between((0, 0), (1, 0)))
        self.assertEqual(hint["position"], {"line": 0, "character": 14})

    def test_half_typed(self):
        text = SQUARE + '[ | n |\n  n squ^are "a" len\n  "oops\n\n3 square 1.5\n'
        self.assertIn("Multiplies", self.hover(text))
        hints = self.hints(text)
        self.assertRegex(hints[6], r"number integer \)$")
        self.assertRegex(hints[9], r"float \)$")
        self.assertIn("unterminated", " ".join(self.messages("a.stacc")))


class Names(ServerTest):
    def places(self, locations):
        names = [self.name_of(location["uri"]) for location in locations]
        return [(name, place["range"]["start"]["line"], covered(self.texts[name], place["range"]))
                for name, place in zip(names, locations)]

    def renamed(self, text, name):
        answer = self.ask("rename", text, newName=name)
        if isinstance(answer, str):
            return answer
        return {(file := self.name_of(uri)): edited(self.texts[file], edits)
                for uri, edits in answer["changes"].items()}

    def test_definition(self):
        self.save("b.stacc", SQUARE + POINT)
        for text, place in [
            ('"b.stacc" import "😀" 3 square^', ("b.stacc", 4, "square")),
            ('"b.stacc" import { 1 } ^\'square map', ("b.stacc", 4, "square")),
            ('"b.stacc" import 1 2 point ^.y', ("b.stacc", 5, "y")),
            ('"b.st^acc" import', ("b.stacc", 0, "")),
            ("1 'n :\n[ | n |\n[ | { m n } |\n[n^] ] ]", ("a.stacc", 2, "n")),
        ]:
            self.assertEqual(self.places(self.ask("definition", text)), [place])
        self.assertIsNone(self.ask("definition", "1 ^dup"))
        [found] = self.ask("definition", '"std/math" import 4 6 ^gcd')
        module = pathlib.Path(urllib.parse.unquote(found["uri"].removeprefix("file://")))
        lines = module.read_text(encoding="utf-8").splitlines()
        self.assertIn("'gcd :", lines[found["range"]["end"]["line"]])

    def test_references_and_rename_reach_files_that_are_not_open(self):
        self.save("b.stacc", "[ dup * ] 'square :")
        self.save("deep/c.stacc", '"../b.stacc" import\n{ 1 } \'square map "square" -- square')
        self.save("other.stacc", "[ ] 'square : square")
        self.open("a.stacc", '"b.stacc" import\n"😀" 3 ^square [ | square | square ]')
        uses = [("a.stacc", 1, "square"), ("b.stacc", 0, "square"), ("deep/c.stacc", 1, "square")]
        for include, expected in (True, uses), (False, uses[::2]):
            found = self.ask("references", context={"includeDeclaration": include})
            self.assertEqual(self.places(found), expected)
        self.assertEqual(self.ask("prepareRename"),
                         {"range": between((1, 7), (1, 13)), "placeholder": "square"})
        self.assertEqual(self.renamed(None, "sq"), {
            "a.stacc": '"b.stacc" import\n"😀" 3 sq [ | square | square ]',
            "b.stacc": "[ dup * ] 'sq :",
            "deep/c.stacc": '"../b.stacc" import\n{ 1 } \'sq map "square" -- square',
        })
        self.assertIn("clash", self.renamed(None, "_private"))
        self.save("deep/c.stacc", '"../b.stacc" import\n[ | sq | sq square ]')
        self.assertIn("c.stacc:2 would change its meaning", self.renamed(None, "sq"))

    def test_rename(self):
        for text, name, expected in [
            ("[ | a^ | a ] [ | a | a ]", "first", "[ | first | first ] [ | a | a ]"),
            ("0 'n : [ ^n inc 'n : ] call", "m", "0 'm : [ m inc 'm : ] call"),
            (POINT + "1 2 point ^point?", "p", "{ 'x 'y } 'p record\n1 2 p p?"),
            (POINT + "1 2 point dup ^.x swap 'x at", "u",
             "{ 'u 'y } 'point record\n1 2 point dup .u swap 'u at"),
        ]:
            self.assertEqual(self.renamed(text, name), {"a.stacc": expected})

    def test_rename_refuses(self):
        for text, name, reason in [
            ("[ ] '^f : [ ] 'g :", "g", "clash"),
            ("[ ] '^f :", "dup", "built-in"),
            ("[ | ^a b | a b ]", "b", "clash"),
            ("[ | ^a | a len ]", "len", "clash"),
            (POINT + "^.x", "y", "cannot rename"),
            (POINT + "[ ] 'p? : ^point?", "p", "clash"),
            ("1 ^dup", "copy", "built in"),
            ("^nope", "yes", "nothing defines it"),
            ('"std/math" import ^gcd', "hcf", "library"),
            ("^1", "one", "no name"),
            *(("[ ] '^f :", name, "not be read as a name")
              for name in ["", "a b", "12", "'g", "|", "a]", "--x", "!", "(x", '"x', "import"]),
        ]:
            self.assertIn(reason, self.renamed(text, name), (text, name))
        self.assertIn("built in", self.ask("prepareRename", "1 ^dup"))

    def test_symbols(self):
        self.save("deep/b.stacc", "[ ] 'square-root : [ ] 'other :")
        self.save(".hidden/c.stacc", "[ ] 'square-not :")
        outline = self.ask("documentSymbol", SQUARE + POINT + "3 'size : 4 | local |")
        self.assertEqual([(symbol["name"], symbol["kind"]) for symbol in outline],
                         [("square", 12), ("point", 23), ("size", 13)])
        self.assertEqual([field["name"] for field in outline[1]["children"]], ["x", "y"])
        self.assertEqual(covered(SQUARE, outline[0]["range"]), SQUARE.splitlines()[-1])
        found = self.client.request("workspace/symbol", query="SQr")["result"]
        self.assertEqual(self.places([symbol["location"] for symbol in found]),
                         [("a.stacc", 4, "square"), ("deep/b.stacc", 0, "square-root")])


class Typing(ServerTest):
    def items(self, text):
        return {item["label"]: item for item in self.ask("completion", text)["items"]}

    def completed(self, text, label):
        item = self.items(text)[label]
        edits = [item["textEdit"], *item.get("additionalTextEdits", [])]
        return edited(self.texts["a.stacc"], edits)

    def test_what_is_offered(self):
        self.save("b.stacc", SQUARE + "1 '_own :")
        items = self.items('"b.stacc" import ' + POINT + "[ | gone | ] [ | here | s^ | later |")
        self.assertLessEqual({"here", "square", "point", "point?", ".x", "swap", "record", "gcd"},
                             set(items))
        self.assertFalse({"gone", "later", "_own", "s"} & set(items))
        self.assertEqual(items["square"]["detail"], "( n -- square )")
        for text in "1 -- a co^", "1 ( ^ )", '1 "a ^" .', "12^":
            self.assertEqual(self.items(text), {}, text)

    def test_edits(self):
        self.save("lib/b.stacc", "")
        for text, label, expected in [
            ('"😀" >i^', ">int", '"😀" >int'),
            ("{ } 'in^ map", "inc", "{ } 'inc map"),
            ("gc^", "gcd", '"std/math" import\n\ngcd'),
            ("#!stacc\n-- File.\n\n-- Word.\n[ g^ ]", "gcd",
             '#!stacc\n-- File.\n\n"std/math" import\n\n-- Word.\n[ gcd ]'),
            ('"std/text" import\r\n1 g^', "gcd", '"std/math" import\r\n"std/text" import\r\n1 gcd'),
            ('"std/math" import\n1 g^', "gcd", '"std/math" import\n1 gcd'),
            ("[ ] 'gcd : g^", "gcd", "[ ] 'gcd : gcd"),
            ('"std/m^" import', "std/math", '"std/math" import'),
            ('"lib/^', "lib/b.stacc", '"lib/b.stacc'),
        ]:
            self.assertEqual(self.completed(text, label), expected)

    def test_missing_import(self):
        [fix] = self.ask("codeAction", "4 6 gcd .", range=between((0, 0), (0, 0)))
        self.assertEqual(edited("4 6 gcd .", fix["edit"]["changes"][self.uri("a.stacc")]),
                         '"std/math" import\n\n4 6 gcd .')

    def test_formatting(self):
        text = '\r\n["😀"   .\r\n1]  '
        self.assertEqual(edited(text, self.ask("formatting", text)), '[ "😀" .\r\n  1 ]\r\n')
        self.assertEqual(self.ask("formatting", "1 .\n"), [])
        self.assertIsNone(self.ask("formatting", "[1  2"))


unittest.main()
