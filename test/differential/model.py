#!/usr/bin/env python3
"""A slow, plain model of docs/language.md: model.py FILE [ARG...]

Where the two disagree, the page is right. Messages match the page in their fixed words only.
"""
import importlib
import os
import sys

from semantics import machine, reader
from semantics.values import Block, Thrown, show

importlib.import_module("semantics.words")
sys.set_int_max_str_digits(0)


def run(path):
    """Runs a program from a fresh state, and gives its status."""
    machine.stack = []
    reader.MODULES.clear()
    try:
        machine.run(Block(reader.load(path).code, {}))
        return 0
    except SystemExit as request:
        return request.code
    except Thrown as error:
        sys.stdout.flush()
        position = ":".join(map(str, error.where or [path]))
        print(f"{position}: error: {show(error.value)}", file=sys.stderr)
        return 1


def main():
    sys.setrecursionlimit(10 * machine.MAX_CALLS)
    for stream in sys.stdin, sys.stdout, sys.stderr:
        stream.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
    machine.arguments = tuple(sys.argv[2:])
    status = run(sys.argv[1])
    sys.stdout.flush()
    sys.stderr.flush()
    # A normal exit would take apart the traceback of a stack overflow, frame by frame.
    os._exit(status)


if __name__ == "__main__":
    main()
