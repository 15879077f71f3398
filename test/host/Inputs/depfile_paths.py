"""Asks Make and Ninja what they would rebuild. Writes to the working directory."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path

NINJA_CAN_NAME = ["a=b", "a%b", "a\\b", "a b", "a$b", "a#b", "a\\ b", "=%="]
NAMES = NINJA_CAN_NAME + ["a;b", "a|b", "a:b", "a\\#b", "a\\;b", "a\\|b", "a\\%b", "a\\=b", "=;|"]
os.environ.pop("MAKELEVEL", None)


def age(path, hours):
    os.utime(path, (1e9 - 3600 * hours,) * 2)


class Paths(unittest.TestCase):
    def setUp(self):
        Path("build.ninja").unlink(missing_ok=True)

    def build(self, name, output, *flags):
        """Gives the main file and its import."""
        main, module = Path(f"{name}.stacc"), Path(f"{name}-lib.stacc")
        main.write_text('"{}" import'.format(module.name.replace("\\", "\\\\")))
        module.write_text("1 .")
        subprocess.run(["staccc", "--emit=ast", main, "-o", output, "--depfile", "rules", *flags],
                       check=True)
        for path, hours in (main, 2), (module, 2), (output, 1):
            age(path, hours)
        return main, module

    def expect_rebuilds(self, is_stale, main, module):
        self.assertFalse(is_stale())
        for path in main, module:
            age(path, 0)
            self.assertTrue(is_stale())
            age(path, 2)
        module.unlink()
        self.assertTrue(is_stale())

    def test_make(self):
        # The depfile's target is the default goal.
        Path("Makefile").write_text("%.out: ; false\ninclude rules\n")

        def is_stale():
            result = subprocess.run(["make", "-rq"], capture_output=True, text=True)
            self.assertEqual(result.stderr, "")
            return result.returncode == 1

        for name in NAMES:
            with self.subTest(name):
                # Make takes no target with `%` for a default goal.
                goal = f"{name}.out".replace("%", "")
                self.expect_rebuilds(is_stale, *self.build(name, goal))

    def test_make_with_a_target_that_looks_like_a_pattern(self):
        Path("Makefile").write_text("%.out: ; false\ninclude rules\n")
        command = ["make", "-rq", "a%b.out"]
        self.expect_rebuilds(lambda: subprocess.run(command).returncode == 1,
                             *self.build("plain", "a%b.out"))

    @unittest.skipUnless(shutil.which("ninja"), "needs Ninja")
    def test_ninja(self):
        Path("build.ninja").write_text(
            "rule r\n command = false\n depfile = rules\n generator = 1\nbuild out: r\n")

        def is_stale():
            result = subprocess.run(["ninja", "-n"], capture_output=True, text=True, check=True)
            return "no work" not in result.stdout

        for name in NINJA_CAN_NAME:
            with self.subTest(name):
                self.expect_rebuilds(is_stale, *self.build(name, "out"))
        # What it cannot follow, it rebuilds.
        for name, reader in ("a;b", "ninja"), ("a|b", "ninja"), ("a|b", "make"), ("a=b", "make"):
            self.build(name, "out", f"--depfile-format={reader}")
            self.assertTrue(is_stale())

    def test_a_line_break_is_refused(self):
        Path("a\nb.stacc").write_text("")
        result = subprocess.run(["staccc", "--emit=ast", "a\nb.stacc", "--depfile", "rules"],
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 1)
        self.assertIn("line break", result.stderr)


if __name__ == "__main__":
    unittest.main()
