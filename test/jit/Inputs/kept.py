"""Each session must answer as it does with -g, under which the REPL keeps nothing."""
import re
import subprocess
import sys
import unittest

STACC = sys.argv.pop(1)
# Steps that change nothing, and make a word too large to be built into its caller.
BULK = "0 drop " * 10
TIMING = re.compile(r"(?m)^ *[0-9.]+ ms  (.*)\n")


def word(name, body):
    return f"[ {BULK}{body} ] '{name} :"


def run(lines, *flags):
    text = "".join(line + "\n" for line in lines)
    pipe, both = subprocess.PIPE, subprocess.STDOUT
    return subprocess.run([STACC, *flags], input=text, stdout=pipe, stderr=both, text=True).stdout


class KeptCodeTest(unittest.TestCase):
    def session(self, *lines, ending, flags=()):
        """A line that starts with + must compile nothing, and one with ! must compile."""
        inputs = [line.lstrip("+! ") for line in lines]
        timed = run(inputs, "--time", *flags)
        answers = TIMING.sub("", timed)
        self.assertEqual(answers, run(inputs, "-g"))
        self.assertTrue(answers.endswith(ending), answers)
        phases = " ".join(TIMING.findall(timed)).split("total")[:-1]
        for line, names in zip(lines, phases, strict=True):
            if line[0] in "+!":
                self.assertEqual("specialise" in names, line[0] == "!", line)
        return answers

    def test_types_of_operands(self):
        for flags in [], ["-O0"], ["-O3"]:
            self.session(
                word("twice", "dup +"), "2", "! twice .", "3", "+ twice .", "1.5", "! twice .",
                '"ab"', "! twice .", "4", "+ twice .", ending="4\n6\n3.0\nabab\n8\n", flags=flags,
            )

    def test_rest_of_the_line_and_of_the_stack(self):
        lines = [word("twice", "dup +"), "1 twice", '"s" 2 twice 1 + .', "{ } 3 twice twice"]
        self.assertEqual(run(lines, "--time").count("kept code"), 3)
        self.session(*lines, "+ twice", ". . . .", ending="5\n24\n{ }\ns\n2\n")

    def test_bindings(self):
        self.session(
            "[ 1 ] 'inner : 10 'base :", word("outer", "inner base + abs"), "! outer .",
            "5 'other :", "+ outer .", "[ 2 ] 'inner :", "! outer .", "20 'base :", "! outer .",
            "[ neg ] 'abs :", "! outer .", ending="11\n11\n12\n22\n-22\n",
        )

    def test_variables(self):
        self.session(
            "0 'n : { 0 } 'log :", word("tick", "n inc 'n : log n append 'log : log ."),
            "! tick", "+ tick", "0.5 'n :", "! tick", ending="{ 0 1 2 1.5 }\n",
        )

    def test_blocks_that_the_code_has_not_met(self):
        many = " ".join(f"[ {i} ]" for i in range(12))
        self.session(
            word("pick-one", "0 at call ."), f"{{ {many} }} 'blocks :", "blocks", "! pick-one",
            "blocks", "+ pick-one", "blocks 0 [ 99 ] set", "! pick-one", ending="0\n0\n99\n",
        )

    def test_fields_of_records(self):
        self.session(
            "{ 'x } 'box record", word("twice", "'x at dup + ."), "1 box", "! twice",
            "2 box", "+ twice", '"ab" box', "! twice", ending="2\n4\nabab\n",
        )

    def test_errors_name_the_present_input(self):
        answers = self.session(
            word("invert", "12 swap /"), "3 invert .", "7", "   0   invert .", ".",
            "{ 1 }", "[ dec 3 swap - invert 1 swap / ] map .", "{ 1 }", "[ invert 1 swap / ] map .",
            "{ 13 }", "+ [ invert   1 swap / ] map .", "len .", ending="1\n",
        )
        self.assertRegex(answers, "(?s)<repl>:4:5: .*<repl>:11:19: error")

    def test_failure_in_a_later_step(self):
        self.session(
            word("twice", "dup +"), "1 2", "twice 'a : 0 twice 1 swap / .", ". . a .",
            "[ 5 ] 'f : [ 6 ] drop 0 twice 1 swap /", "f twice .", ending="10\n",
        )

    def test_code_of_a_discarded_input(self):
        self.session(
            word("run", "call ."), "0 'zero :", "[ 1 ] run 1 zero /", "[ 2 ] run 1 zero /",
            "[ 3 ] run", ending="3\n",
        )

    def test_locals(self):
        self.session(word("twice", "dup +"), "3 | x | x twice x + .", "x twice .", ending="9\n6\n")

    def test_more_names(self):
        names = " ".join(f"0 'name{i} :" for i in range(300))
        self.session(
            "0 'n :", word("tick", "n inc 'n :"), "! tick", names, "+ tick", "n .", ending="2\n"
        )


unittest.main()
