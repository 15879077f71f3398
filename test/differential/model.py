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


def main():
    """Runs the program that sys.argv names, and gives its status. Once for each process."""
    sys.setrecursionlimit(10 * machine.MAX_CALLS)
    for stream in sys.stdin, sys.stdout, sys.stderr:
        stream.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
    try:
        machine.run(Block(reader.load(sys.argv[1]).code, {}))
        return 0
    except SystemExit as request:
        return request.code
    except Thrown as error:
        sys.stdout.flush()
        position = ":".join(map(str, error.where or [sys.argv[1]]))
        print(f"{position}: error: {show(error.value)}", file=sys.stderr)
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()


if __name__ == "__main__":
    # A normal exit would take apart the traceback of a stack overflow, frame by frame.
    os._exit(main())
