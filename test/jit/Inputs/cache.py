"""The cache of compiled code, as a user meets it. Run it in an empty folder."""
import os
import resource
import shutil
import stat
import subprocess
import sys
import unittest
from pathlib import Path

STACC = sys.argv.pop(1)
ROOT = Path.cwd()
LOOP = "0 0 args len 10 + [ + ] for ."


class CacheTest(unittest.TestCase):
    def setUp(self):
        folder = ROOT / self._testMethodName
        folder.mkdir()
        os.chdir(folder)
        self.folder = folder / "deep" / "caches" / "stacc"
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(self.folder.parent)}
        del self.environment["STACC_NO_CACHE"]
        Path("p.stacc").write_text(LOOP)

    def start(self, *words, tool=STACC, setup=None, **variables):
        return subprocess.Popen(
            [tool, "--time", *(words or ["p.stacc"])],
            env={**self.environment, **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            preexec_fn=setup,
            text=True,
        )

    def expect(self, lookup, *words, output="45\n", status=0, **options):
        """`lookup` is hit, miss, or None if the cache must not be asked. Gives standard error."""
        with self.start(*words, **options) as run:
            printed, report = run.communicate()
        self.assertEqual((printed, run.returncode), (output, status), report)
        found = [word for word in ("hit", "miss") if f"ms  cache {word}" in report]
        self.assertEqual(found, [lookup] if lookup else [], report)
        return report

    def entries(self):
        return sorted(self.folder.iterdir())

    def test_hit_compiles_nothing(self):
        for flags, variables in (["-O0"], {}), (["-O3"], {}), ([], {"STACC_SWITCH_AT": "3"}):
            self.assertIn("generate", self.expect("miss", *flags, "p.stacc", **variables))
            report = self.expect("hit", *flags, "p.stacc", **variables)
            self.assertNotRegex(report, "specialise|generate|optimise")

    def test_hit_gains_code(self):
        Path("p.stacc").write_text(
            "[ dup [ dec twice 2 + ] when ] 'twice : args len dup [ 5 * twice ] when ."
        )
        forced = {"STACC_SWITCH_AT": "3"}
        self.expect("miss", output="0\n", **forced)
        report = self.expect("hit", "p.stacc", "x", output="10\n", **forced)
        self.assertRegex(report, "(?s)generate twice.*optimise twice")
        self.assertNotIn("running", self.expect("hit", "p.stacc", "x", output="10\n", **forced))

    def test_flags(self):
        for flags in [], ["-O1"], ["-g"], ["--trace"], ["--disable", "folding"]:
            self.expect("miss", *flags, "p.stacc")
        self.assertIn("<1> 45", self.expect("hit", "--trace", "p.stacc"))
        self.expect("miss", STACC_VERIFY_IR="0")

    def test_another_build(self):
        self.expect("miss")
        notes = subprocess.check_output(["llvm-readelf", "-n", STACC], text=True)
        identity = bytes.fromhex(notes.split("Build ID:")[1].split()[0])
        Path("other").write_bytes(Path(STACC).read_bytes().replace(identity, identity[::-1], 1))
        Path("other").chmod(0o700)
        self.expect("miss", tool="./other")
        Path("other").unlink()

    def test_imports(self):
        for name, value in ("a", 1), ("b", 2):
            Path(name).mkdir()
            Path(name, "m.stacc").write_text('"value.stacc" import')
            Path(name, "value.stacc").write_text(f"{value} .")
        Path("m.stacc").symlink_to("a/m.stacc")
        Path("p.stacc").write_text('"m.stacc" import')
        self.expect("miss", output="1\n")
        self.expect("hit", output="1\n")

        before = Path("a/value.stacc").stat()
        Path("a/value.stacc").write_text("3 .")
        os.utime("a/value.stacc", ns=(before.st_atime_ns, before.st_mtime_ns))
        self.expect("miss", output="3\n")
        Path("m.stacc").unlink()
        Path("m.stacc").symlink_to("b/m.stacc")
        self.expect("miss", output="2\n")
        Path("b/value.stacc").unlink()
        self.assertIn("cannot import", self.expect(None, output="", status=1))

    def test_library(self):
        Path("bin").mkdir()
        shutil.copy(STACC, "bin/stacc")
        module = Path("lib/stacc/std/json.stacc")
        module.parent.mkdir(parents=True)
        Path("p.stacc").write_text('"std/json" import')
        for lookup, value in ("miss", 1), ("hit", 1), ("miss", 2):
            module.write_text(f"{value} .")
            self.expect(lookup, tool="bin/stacc", output=f"{value}\n")
        # A file of the program's own comes before the library's.
        Path("std").mkdir()
        Path("std/json").write_text("3 .")
        self.expect("miss", tool="bin/stacc", output="3\n")
        Path("bin/stacc").unlink()

    def test_messages(self):
        for name in "a.stacc", "b.stacc":
            Path(name).write_text("1 args len /")
            for lookup in "miss", "hit":
                report = self.expect(lookup, name, output="", status=1)
                self.assertIn(f"{name}:1:12: error: division by zero", report)
        Path("p.stacc").write_text("0 0 500 [ 2 % { 1 3.0 } swap at + ] for >int .")
        self.expect("miss", output="1000\n")
        self.assertIn("remark:", self.expect(None, "--remarks", "p.stacc", output="1000\n"))

    def test_off(self):
        self.expect(None, "--no-cache", "p.stacc")
        self.expect(None, STACC_NO_CACHE="1")
        self.expect(None, XDG_CACHE_HOME="", HOME="")
        self.assertEqual(os.listdir(), ["p.stacc"])

    def test_home(self):
        self.expect("miss", XDG_CACHE_HOME="relative", HOME=os.getcwd())
        self.assertEqual(len(os.listdir(".cache/stacc")), 1)
        self.expect("miss", XDG_CACHE_HOME="", HOME=os.path.abspath("missing"))
        self.assertEqual(sorted(os.listdir()), [".cache", "p.stacc"])

    def test_damage(self):
        self.expect("miss", "-e", "1 .", output="1\n")
        (other,) = self.entries()
        self.expect("miss")
        (entry,) = set(self.entries()) - {other}
        whole = entry.read_bytes()
        middle = len(whole) // 2
        flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1:]
        for damaged in b"", whole[:middle], whole + b"\0", flipped, other.read_bytes():
            entry.write_bytes(damaged)
            self.expect("miss")
        for replace in os.mkfifo, lambda path: path.symlink_to(ROOT / "copy"):
            entry.replace(ROOT / "copy")
            replace(entry)
            self.expect("miss")
        self.expect("hit")

    def test_privacy(self):
        self.expect("miss", setup=lambda: os.umask(0))
        (entry,) = self.entries()
        modes = [stat.S_IMODE(path.stat().st_mode) for path in (self.folder, entry)]
        self.assertEqual(modes, [0o700, 0o600])
        self.folder.chmod(0o777)
        entry.chmod(0o666)
        self.expect("miss")
        self.assertEqual(stat.S_IMODE(self.folder.stat().st_mode), 0o700)

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_another_owner(self):
        self.expect("miss")
        os.chown(self.entries()[0], 12345, -1)
        self.expect("miss")
        self.expect("hit")
        os.chown(self.folder, 12345, -1)
        self.expect("miss")
        self.expect("miss", XDG_CACHE_HOME=str(self.folder))
        self.assertEqual(len(self.entries()), 1)

    def test_nowhere_to_write(self):
        self.expect("miss", XDG_CACHE_HOME=os.path.abspath("p.stacc"))
        self.expect("miss", setup=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual(os.listdir(), ["p.stacc"])

    def test_concurrent_runs(self):
        for run in [self.start() for _ in range(8)]:
            with run:
                self.assertEqual(run.communicate()[0], "45\n")
        self.assertEqual(len(self.entries()), 1)
        self.expect("hit")

    def test_bound(self):
        def run(lookup, letter):
            Path("p.stacc").write_text(f"{LOOP} -- {letter * 400_000}")
            self.expect(lookup, STACC_CACHE_LIMIT="1")

        run("miss", "a")
        run("miss", "b")
        for entry in self.entries():
            os.utime(entry, (0, 0))
        (self.folder / "notes").write_text("not an entry")
        run("hit", "a")
        run("miss", "c")
        self.assertEqual(len(self.entries()), 3)
        run("hit", "a")
        run("miss", "b")

        for number in range(600):
            (self.folder / f"{number:040x}.1").touch()
        self.expect("miss", "-e", "1 .", output="1\n")
        self.assertEqual(len(self.entries()), 501)


unittest.main()
