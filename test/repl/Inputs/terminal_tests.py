"""What the REPL does on a terminal. `stacc` must be on the PATH."""
import os
import resource
import shutil
import signal
import tempfile
import termios
import unittest
from pathlib import Path

from terminal import Terminal

PROMPT = "\nstacc> "
CONTINUATION = "\n  ...> "
CTRL_A, CTRL_C, CTRL_D, CTRL_R = "\x01", "\x03", "\x04", "\x12"
CTRL_T, CTRL_W, CTRL_Z, ESCAPE = "\x14", "\x17", "\x1a", "\x1b"
UP, LEFT, BACKSPACE = "\x1b[A", "\x1b[D", "\x7f"


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


class Session(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def start(self, *arguments, command=("stacc",), prompt=PROMPT, **variables):
        environment = {**os.environ, "TERM": "xterm", "HOME": str(self.folder), **variables}
        self.terminal = Terminal([*command, *arguments], environment, self.folder)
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

    def assert_terminal_is_restored(self):
        modes = termios.tcgetattr(self.terminal.fd)
        self.assertTrue(modes[3] & termios.ECHO and modes[3] & termios.ICANON)
        self.assertTrue(modes[0] & termios.ICRNL)
        raw = self.terminal.raw
        self.assertGreater(raw.rfind("\x1b[?2004l"), raw.rfind("\x1b[?2004h"))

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
            self.assert_terminal_is_restored()

    def test_a_signal_leaves_the_terminal_as_it_was(self):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for number in signal.SIGTERM, signal.SIGQUIT, signal.SIGHUP:
            self.addCleanup(signal.signal, number, signal.signal(number, signal.SIG_DFL))
            self.start()
            os.kill(self.terminal.pid, number)
            self.assertEqual(self.terminal.wait(), -number)
            self.assert_terminal_is_restored()

    def test_a_stop_hands_the_terminal_to_the_shell(self):
        # Unlike bash, dash leaves the terminal's modes as the job left them.
        self.start(command=["env", "--default-signal", "sh", "-i"], prompt="shell$ ", PS1="shell$ ")
        self.terminal.send("stacc\r")
        self.terminal.expect(PROMPT)
        for resume, keys, echo in ("fg", "1 2", "1 2"), ("kill %1; fg; echo status $?", " +", " +"):
            self.terminal.send(keys)
            self.terminal.expect(echo)
            self.terminal.send(CTRL_Z)
            self.terminal.expect("shell$ ")
            self.assert_terminal_is_restored()
            self.terminal.send(resume + "\r")
            self.terminal.expect("stacc> 1 2" if resume == "fg" else "status 143")
        self.assert_terminal_is_restored()

    def test_goes_on_where_nothing_could_resume_it(self):
        self.addCleanup(signal.signal, signal.SIGTSTP,
                        signal.signal(signal.SIGTSTP, signal.SIG_DFL))
        self.start()
        self.terminal.send(CTRL_Z)
        self.terminal.expect("stacc> ")
        self.assertEqual(self.enter(f"2{CTRL_A}1 "), ["<2> 1 2"])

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

    def test_completes_a_path_in_a_string(self):
        (self.folder / 'my "data"').mkdir()
        (self.folder / 'my "data"' / "dup list.txt").write_text("found")
        self.start()
        self.assertEqual(self.enter('"\\"" "my\tdu\t" read-fi\t'), ['<2> "\\"" "found"'])
        self.terminal.send('clear "rever\t')
        self.terminal.expect("\a")
        self.assertEqual(self.enter('"'), ['<1> "rever"'])
        self.assertEqual(self.enter('clear "std/js\t"'), ['<1> "std/json"'])

    def test_completes_words_of_the_library(self):
        self.start()
        self.assertEqual(self.enter("'pretty-js\t"), ["<1> 'pretty-json"])
        self.assertEqual(self.enter(":help std/js\t")[0], '"std/json" import')

    def test_lists_the_choices(self):
        self.start()
        self.terminal.send("rea\t")
        self.terminal.expect("read-")
        self.terminal.send("\t")
        self.assertEqual(self.answer()[0].split(),
                         ["read-all", "read-bytes", "read-file", "read-line"])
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

    def test_a_program_reads_the_next_lines(self):
        self.start()
        for wrap in pasted, str:
            for end in "\r", "\n", "\r\n":
                with self.subTest(wrap=wrap, end=end):
                    lines = ['clear "Name?" write read-line drop', "Ada", '"a', 'b" 7', ""]
                    self.terminal.send(wrap(end.join(lines)))
                    self.terminal.expect("\nName?Ada\n")
                    self.terminal.expect('<3> "Ada" "a\\nb" 7' + PROMPT)
                    self.assertEqual(self.enter("clear"), ["<0>"])

    def test_a_program_reads_on_after_the_paste(self):
        self.start()
        self.terminal.send(pasted("read-all\rone\rtw"))
        self.terminal.expect("one\ntw")
        self.terminal.send("o\r" + CTRL_D)
        self.terminal.expect('<1> "one\\ntwo\\n"' + PROMPT)

    def test_a_long_one(self):
        self.start()
        self.terminal.send(pasted('"' + "é" * 3000 + '" len\r'))
        self.terminal.expect("<1> 3000" + PROMPT)


class Settings(Session):
    def start_with(self, settings):
        (self.folder / ".editrc").write_text(settings)
        self.start()

    def test_tab_and_pastes_work_with_either_set_of_keys(self):
        for settings in "bind -e\n", "# Mine\n\n  bind -v\n", "sta:bind -v":
            with self.subTest(settings):
                self.start_with(settings)
                self.assertEqual(self.enter("3 iot\t"), ["<1> { 1 2 3 }"])
                self.terminal.send(pasted("clear 'kk\t1\r2 +\r"))
                self.terminal.expect("<2> 'kk 3" + PROMPT)
                self.leave()

    def test_vi(self):
        self.start_with("bind -v\n")
        self.assertEqual(self.enter(f"12 3{ESCAPE}0x"), ["<2> 2 3"])
        self.terminal.send(f"clear 5{ESCAPE}" + pasted("'ddkk "))
        self.assertEqual(self.enter(""), ["<2> 'ddkk 5"])
        self.terminal.send(f"123{ESCAPE}")
        self.terminal.expect("123\b")
        self.terminal.send(CTRL_C)
        self.terminal.expect("^C" + PROMPT)

    def test_the_users_keys_win(self):
        self.start_with('bind -e\nbind -s ^W "42"\nother:bind -e\nbind ^T stacc-complete\n')
        self.assertEqual(self.enter(f"{CTRL_W} 1 iot{CTRL_T}"), ["<2> 42 { 1 }"])

    def test_editing_may_be_off(self):
        self.start_with("edit off\n")
        self.assertEqual(self.enter("1 2 +"), ["<1> 3"])
        self.assertNotIn("2004h", self.terminal.raw)
        self.leave()


class History(Session):
    def setUp(self):
        super().setUp()
        self.file = self.folder / ".local" / "state" / "stacc" / "stacc_history"

    def recall(self, steps, stack):
        self.terminal.send(UP * steps + "\r")
        self.terminal.expect(f"\n{stack}{PROMPT}")

    def test_an_input_of_several_lines_is_recalled_whole(self):
        self.start()
        self.terminal.send(pasted('clear { 1 -- one\r\r"a\r\t\rb" }\r'))
        stack = '<1> { 1 "a\\n\\t\\nb" }'
        self.terminal.expect(stack + PROMPT)
        self.recall(1, stack)
        self.assertIn("<repl>:11:", self.enter("clear 1 0 /")[0])
        self.leave()

        self.start()
        self.recall(2, stack)

    def test_sessions_side_by_side_keep_their_inputs_apart(self):
        self.start()
        first = self.terminal
        first.send("{ 1\r")
        first.expect(CONTINUATION)
        self.start()
        self.enter("7")
        first.send("2 }\r")
        first.expect(PROMPT)
        self.start()
        self.recall(1, "<1> { 1 2 }")
        self.recall(2, "<2> { 1 2 } 7")

    def test_format_1_loads_whole(self):
        """The file was written by release 0.1.0."""
        released = Path(__file__).with_name("history-format-1")
        lines = released.read_text(encoding="utf-8").splitlines()
        self.file.parent.mkdir(parents=True)
        shutil.copy(released, self.file)
        self.start()
        # Each goes into a comment, and so into the file again, exactly as it was recalled.
        for _ in lines:
            self.terminal.send(f"{UP * len(lines)}{CTRL_A}-- \r")
            self.terminal.expect("\n<0>" + PROMPT)
        self.assertEqual(self.file.read_text(encoding="utf-8").splitlines(),
                         lines + [f"-- {line}" for line in lines])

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
        inputs = [f"( two\n\t\nlines ) {i}\n" if i % 2 == 0 else f"{i}\n" for i in range(5000)]
        self.file.parent.mkdir(parents=True)
        self.file.write_text("".join(inputs))
        self.start()
        self.assertEqual(self.enter(UP), ["<1> 4999"])
        self.assertEqual(self.file.read_text(), "".join(inputs[3000:]))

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
