"""The standard streams of both tools and of executables. Writes to the working directory."""
import fcntl
import os
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

# Only a test that is about to fail waits this long.
PATIENCE = 120
PROGRAM = """
args first | way |
way "idle" = [ "first" . "second" write "" "ready" write-file [ 1 ] [ ] while ] when
way "count" = [ 0 [ 1 ] [ dup . inc ] while ] when
way "store" = [ "text" "stored" write-file [ read-all ] [ "log" write-file ] try ] when
"""
MODES = ["stacc", "program.stacc"], ["./program"]


def setUpModule():
    Path("program.stacc").write_text(PROGRAM)
    subprocess.run(["staccc", "program.stacc"], check=True)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


def is_full(pipe):
    return not select.select([], [pipe], [], 0)[1]


class Signals(unittest.TestCase):
    def start(self, command, *dispositions, **streams):
        Path("ready").unlink(missing_ok=True)
        child = subprocess.Popen(["env", "--default-signal", *dispositions, *command], **streams)
        self.addCleanup(child.wait)
        self.addCleanup(child.kill)
        return child

    def start_blocked(self, command, blocks=True):
        """Gives the process once it has filled its pipe, and the pipe."""
        reader, writer = os.pipe()
        os.set_blocking(writer, blocks)
        # Smaller than the program's buffer, so that a write is under way.
        fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
        child = self.start([*command, "count"], stdout=writer)
        wait_until(lambda: is_full(writer))
        os.close(writer)
        return child, self.enterContext(open(reader, "rb"))

    def test_buffered_output_is_written(self):
        for command in MODES:
            for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
                child = self.start([*command, "idle"], stdout=subprocess.PIPE)
                wait_until(Path("ready").exists)
                child.send_signal(number)
                child.send_signal(number)
                self.assertEqual(child.communicate(timeout=PATIENCE)[0], b"first\nsecond")
                self.assertEqual(child.returncode, -number)

    def test_an_ignored_signal_stays_ignored(self):
        child = self.start(["./program", "idle"], "--ignore-signal=HUP", stdout=subprocess.PIPE)
        wait_until(Path("ready").exists)
        child.send_signal(signal.SIGHUP)
        child.terminate()
        child.communicate(timeout=PATIENCE)
        self.assertEqual(child.returncode, -signal.SIGTERM)

    def test_a_write_under_way_is_finished_once(self):
        for command, blocks in zip(MODES, (False, True)):
            child, pipe = self.start_blocked(command, blocks)
            child.terminate()
            output = pipe.read()
            self.assertGreater(len(output), 65000)
            self.assertTrue("\n".join(map(str, range(50000))).encode().startswith(output))
            self.assertEqual(child.wait(PATIENCE), -signal.SIGTERM)

    def test_a_reader_that_is_stuck_or_gone_does_not_keep_the_process(self):
        for closes in False, True:
            child, pipe = self.start_blocked(["./program"])
            child.terminate()
            if closes:
                pipe.close()
            self.assertIn(child.wait(PATIENCE), [-signal.SIGTERM] + closes * [-signal.SIGPIPE])


class Pipes(unittest.TestCase):
    def test_every_output_waits_for_a_pipe_that_does_not_block(self):
        Path("words.stacc").write_text("".join(f"[ {i} + ] 'word-{i} :\n" for i in range(400)))
        Path("wrong.stacc").write_text("".join(f"missing-{i}\n" for i in range(100)))
        for command in [
            "staccc -O0 -S -o - program.stacc", "staccc --emit=ast words.stacc", "staccc --help",
            "staccc --print-runtime", "staccc --nonsense", "stacc --effects words.stacc",
            "stacc --check wrong.stacc", "stacc wrong.stacc", "stacc --time -e 1",
        ]:
            with self.subTest(command):
                self.assertEqual(self.through_full_pipe(command, blocks=False),
                                 self.through_full_pipe(command, blocks=True))

    def through_full_pipe(self, command, blocks):
        """The status and the number of lines."""
        reader, writer = os.pipe()
        os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)))
        os.set_blocking(writer, blocks)
        child = subprocess.Popen(command.split(), stdout=writer, stderr=writer)
        os.close(writer)
        # Until it sleeps or has ended.
        status = Path(f"/proc/{child.pid}/stat")
        wait_until(lambda: status.read_text().split()[2] in "SZ")
        with open(reader, "rb") as pipe:
            lines = pipe.read().count(b"\n")
        return child.wait(), lines


class Closed(unittest.TestCase):
    def shell(self, command):
        return subprocess.run(command, shell=True, capture_output=True, text=True)

    def test_a_build_needs_no_stream(self):
        Path("one.stacc").write_text("1 .")
        for streams in "2>&-", "<&- >&- 2>&-":
            result = self.shell(f"rm -f one; staccc --time one.stacc {streams} && ./one")
            self.assertEqual(result.stdout, "1\n")

    def test_no_file_takes_the_place_of_a_stream(self):
        for command in MODES:
            result = self.shell(f"rm -f stored log; {' '.join(command)} store <&- >&- 2>&-")
            self.assertEqual((result.returncode, Path("stored").read_text()), (0, "text"))
            self.assertIn("Bad file descriptor", Path("log").read_text())

    def test_lost_output_is_an_error(self):
        for command in "stacc --version", "staccc --emit=ast program.stacc", "stacc -e '1 .'":
            result = self.shell(f"{command} >&-")
            self.assertEqual(result.returncode, 1)
            self.assertIn("cannot write to standard output", result.stderr)


if __name__ == "__main__":
    unittest.main()
