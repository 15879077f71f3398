"""Drives a program through a pseudo-terminal, as someone at a keyboard would."""
import codecs
import fcntl
import os
import pty
import re
import select
import signal
import struct
import termios

# Only a test that is about to fail waits this long.
PATIENCE = 120
CONTROLS = re.compile(r"\x1b\[[0-9;?]*[A-Za-z@]|\r")


class Terminal:
    def __init__(self, command, environment, folder):
        self.pid, self.fd = pty.fork()
        if self.pid == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
            os.chdir(folder)
            os.execvpe(command[0], command, environment)
        self.decoder = codecs.getincrementaldecoder("utf-8")()
        self.raw = ""
        self.seen = 0

    def send(self, keys):
        os.write(self.fd, keys if isinstance(keys, bytes) else keys.encode())

    def receive(self):
        """False once the program has closed the terminal."""
        if not select.select([self.fd], [], [], PATIENCE)[0]:
            raise AssertionError(f"nothing more came after {self.raw[-2000:]!r}")
        try:
            data = os.read(self.fd, 65536)
        except OSError:
            return False
        self.raw += self.decoder.decode(data)
        return bool(data)

    def expect(self, text):
        """Waits for the text, and gives what came before it, without control sequences."""
        while (at := (plain := CONTROLS.sub("", self.raw)).find(text, self.seen)) < 0:
            if not self.receive():
                raise AssertionError(f"wanted {text!r}, got {plain[self.seen:]!r}")
        before, self.seen = plain[self.seen:at], at + len(text)
        return before

    def wait(self):
        """The exit status."""
        while self.receive():
            pass
        status, self.pid = os.waitpid(self.pid, 0)[1], None
        return os.waitstatus_to_exitcode(status)

    def close(self):
        if self.pid:
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        os.close(self.fd)
