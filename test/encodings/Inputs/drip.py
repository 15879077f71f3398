"""drip.py FILE COMMAND...: runs the command with the file as its input, one byte to each read."""
import socket
import subprocess
import sys
from pathlib import Path

ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
command = subprocess.Popen(sys.argv[2:], stdin=theirs)
for byte in Path(sys.argv[1]).read_bytes():
    ours.send(bytes([byte]))
ours.close()
sys.exit(command.wait())
