"""on-terminal.py COMMAND...: runs it on a pseudo-terminal, and prints each escape as `^[`."""
import contextlib
import os
import pty
import subprocess
import sys

ours, theirs = pty.openpty()
subprocess.Popen(sys.argv[1:], stdout=theirs, stderr=theirs)
os.close(theirs)
with contextlib.suppress(OSError):
    while shown := os.read(ours, 4096):
        sys.stdout.buffer.write(shown.replace(b"\x1b", b"^[").replace(b"\r", b""))
