"""What the REPL does on a terminal. `stacc` must be on the PATH."""
import os
import signal
import tempfile
import termios
import unittest
from pathlib import Path

from terminal import Terminal

PROMPT = "\nstacc> "
CONTINUATION = "\n  ...> "
CTRL_A, CTRL_C, CTRL_D, CTRL_R = "\x01", "\x03", "\x04", "\x12"
UP, LEFT, BACKSPACE = "\x1b[A", "\x1b[D", "\x7f"


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


class Session(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def start(self, *arguments, prompt=PROMPT, **variables):
        environment = {**os.environ, "TERM": "xterm", "HOME": str(self.folder), **variables}
        self.terminal = Terminal(["stacc", *arguments], environment, self.folder)
        self.addCleanup(self.terminal.close)
        self.prompt = prompt
        return self.terminal.expect(prompt)

    def answer(self):
        """The lines from the one that is being typed up to the next prompt."""
        self.terminal.expect("\n")
        return self.terminal.expect(self.prompt.lstrip()).splitlines()

    def enter(self, keys):
        self.terminal.send(keys + "\r")
        return self.answer()

    def leave(self):
        """Status 0 also says that nothing leaked."""
        self.terminal.send(CTRL_D)
        self.assertEqual(self.terminal.wait(), 0)


class Prompt(Session):
    def test_shows_the_stack(self):
        self.assertIn(":help", self.start())
        self.assertEqual(self.enter('1 2.5 "a" { 3 }'), ['<4> 1 2.5 "a" { 3 }'])
        self.assertEqual(self.enter("2drop write"), ["2.5", "<1> 1"])
        failure = self.enter('"so far" write 0 /')
        self.assertEqual((failure[0], failure[-1]), ("so far", "<1> 1"))
        self.assertEqual(self.enter(r'drop "\e[2J"'), [r'<1> "\u{1B}[2J"'])
        self.terminal.send("drop { 1\r")
        self.terminal.expect(CONTINUATION)
        self.assertEqual(self.enter("2 }"), ["<1> { 1 2 }"])
        self.leave()

    def test_cuts_long_values_short(self):
        self.start()
        for code, pattern in [
            ("1000000 iota", r"<1> \{ 1 2 3 .* \.\.\. \}"),
            ('dup "" join', r'<2> \{ 1 2 .* \.\.\. \} "123\d+\.\.\."'),
            ("drop [ ] each", r"<1000000> \.\.\. .* 999999 1000000"),
        ]:
            [line] = self.enter(code)
            self.assertRegex(line, f"^{pattern}$")
            self.assertLessEqual(len(line), 80)
        self.leave()

    def test_edits_utf8_in_any_locale(self):
        self.start(LC_ALL="C")
        keys = f'"tűx日本"{LEFT * 3}{BACKSPACE}z{CTRL_A}1 '
        self.assertEqual(self.enter(keys), ['<2> 1 "tűz日本"'])
        self.terminal.send(b"\xe9\xff")
        self.assertEqual(self.enter("len"), ["<2> 1 5"])

    def test_a_program_reads_the_terminal(self):
        self.start()
        self.terminal.send('"Name" "?" + write read-line read-all\r')
        self.terminal.expect("Name?")
        self.terminal.send("Ada\rmore\r" + CTRL_D)
        self.terminal.expect('<3> "Ada" -1 "more\\n"' + PROMPT)
        self.leave()

    def test_runs_a_file_first(self):
        (self.folder / "first.stacc").write_text("[ dup * ] 'square : 7")
        self.assertEqual(self.start("-i", "first.stacc"), "<1> 7")
        self.assertEqual(self.enter("square"), ["<1> 49"])

    def test_leaves_the_terminal_as_it_was(self):
        for keys, status in [(":quit\r", 0), ("3 exit\r", 3), ("1 0 /\r" + CTRL_D, 0)]:
            self.start()
            self.terminal.send(keys)
            self.assertEqual(self.terminal.wait(), status)
            modes = termios.tcgetattr(self.terminal.fd)[3]
            self.assertTrue(modes & termios.ECHO and modes & termios.ICANON)
            raw = self.terminal.raw
            self.assertGreater(raw.rfind("\x1b[?2004l"), raw.rfind("\x1b[?2004h"))

    def test_a_dumb_terminal_gets_no_controls(self):
        self.start(TERM="dumb")
        self.assertEqual(self.enter("1 2 +"), ["<1> 3"])
        self.assertNotIn("\x1b", self.terminal.raw)

    def test_goes_on_after_a_resize_and_a_stop(self):
        self.start()
        self.terminal.send("1 2")
        self.terminal.expect("1 2")
        os.kill(self.terminal.pid, signal.SIGWINCH)
        os.kill(self.terminal.pid, signal.SIGCONT)
        self.terminal.expect("stacc> 1 2")
        self.assertEqual(self.enter(" +"), ["<1> 3"])

    def test_another_language(self):
        self.start("--lang", "sofun", prompt="\nsofun>: ")
        self.enter("n double : n 2 *")
        self.assertEqual(self.enter("21 doub\t"), ["42 "])
        self.assertIn(":l FILE", "".join(self.enter(":help")))
        self.terminal.send(":q\r")
        self.assertEqual(self.terminal.wait(), 0)


class Completion(Session):
    def test_completes(self):
        (self.folder / "lib").mkdir()
        (self.folder / "lib" / "sizes.stacc").write_text("5 'größe :")
        self.start()
        self.assertEqual(self.enter(":loa\tli\tsi\t"), ["<0>"])
        stack = self.enter("grö\tiot\t[dup\t] 'rever\t")
        self.assertEqual(stack, ["<3> { 1 2 3 4 5 } [<block>] 'reverse"])

    def test_lists_the_choices(self):
        self.start()
        self.terminal.send("rea\t")
        self.terminal.expect("read-")
        self.terminal.send("\t")
        self.assertEqual(self.answer()[0].split(), ["read-all", "read-file", "read-line"])
        self.terminal.expect("read-")


class Pasting(Session):
    TEXT = "[\r\tdup\t*\r] 'square :\r1\t2 square\r+"

    def test_marked(self):
        self.start()
        self.terminal.send(pasted(self.TEXT + " 0 'du\t\x01"))
        self.terminal.expect("<2> 1 4" + PROMPT)
        self.assertEqual(self.enter("7"), ["<4> 5 0 'du 7"])

    def test_unmarked(self):
        self.start()
        self.terminal.send(self.TEXT + "\r")
        self.terminal.expect("<1> 5" + PROMPT)


class History(Session):
    def test_is_kept_and_searched(self):
        state = self.folder / "new" / "state"
        self.start(XDG_STATE_HOME=str(state))
        for line in ['"első"', "2 3 +", "2 3 +", "", "clear 9"]:
            self.enter(line)
        file = state / "stacc" / "stacc_history"
        self.assertEqual(file.read_text(encoding="utf-8"), '"első"\n2 3 +\nclear 9\n')
        self.assertEqual(file.stat().st_mode & 0o077, 0)
        self.leave()

        self.start(XDG_STATE_HOME=str(state))
        self.assertEqual(self.enter(UP + UP), ["<1> 5"])
        self.terminal.send(CTRL_R + "ső\r")
        self.terminal.expect('<2> 5 "első"')

    def test_is_trimmed(self):
        file = self.folder / ".local" / "state" / "stacc" / "stacc_history"
        file.parent.mkdir(parents=True)
        file.write_text("".join(f"{i}\n" for i in range(5000)))
        self.start()
        self.assertEqual(self.enter(UP), ["<1> 4999"])
        self.assertEqual(file.read_text().split(), [str(i) for i in range(3000, 5000)])

    def test_may_have_no_place(self):
        self.start(XDG_STATE_HOME="/dev/null")
        self.enter("1")
        self.assertEqual(self.enter(UP), ["<2> 1 1"])


class Interrupts(Session):
    def test_stops_a_program(self):
        self.start()
        self.enter("3 iota dup 'xs : [ forever ] 'forever :")
        for endless in [
            "[ true ] [ ] while",
            "forever",
            "[ forever ] [ drop ] try",
            "0 [ true ] [ inc dup >str 'xs : ] while",
            # These are hardly ever, or never, in generated code.
            "1000000 iota [ true ] [ reverse ] while",
            "60 [ | x | { x x } ] times dup 0 append swap 0 append =",
            "read-line",
        ]:
            with self.subTest(endless):
                self.terminal.send(f"0 append xs 0 9 set 'xs : 6 7 * . {endless}\r")
                self.terminal.expect("\n42\n")
                self.terminal.send(CTRL_C)
                self.terminal.expect("interrupted\n<1> { 1 2 3 }" + PROMPT)
                self.assertEqual(self.enter("xs ."), ["{ 1 2 3 }", "<1> { 1 2 3 }"])
        self.leave()

    def test_stops_an_input_that_has_not_begun_to_run(self):
        os.mkfifo(self.folder / "slow.stacc")
        self.start()
        self.terminal.send(pasted(":load slow.stacc\r2 .\r"))
        with open(self.folder / "slow.stacc", "w") as source:
            os.kill(self.terminal.pid, signal.SIGINT)
            source.write("1 'one : 1")
        self.terminal.expect("interrupted" + PROMPT)
        self.assertEqual(self.enter("depth"), ["<1> 0"])
        self.assertIn("undefined", self.enter("one")[0])
        self.leave()

    def test_clears_the_line(self):
        self.start()
        self.enter("1")
        for keys, echo in [("2 3", "2 3"), ("[ 2\r3", "...> 3"), (CTRL_R + "1", "bck:1")]:
            self.terminal.send(keys)
            self.terminal.expect(echo)
            self.terminal.send(CTRL_C)
            self.terminal.expect("^C" + PROMPT)
            self.assertEqual(self.enter(""), ["<1> 1"])
        self.leave()


if __name__ == "__main__":
    unittest.main()
