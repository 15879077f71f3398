"""Makes gdb print a Stacc value as the language shows it.

It only reads memory, as laid out in runtime/Layout.h, so it works on a core file too. The names of
tags, idents and records come from the enumerations in the type `stacc_value`.
"""
import struct
import sys
from typing import Any, Iterator

import gdb

WORD = 8
UNIFORM_TAG_LIMIT = 256
SHORT_STRING_BIT = 1
RECORD_TAGS_OFFSET = 11
DICT_HEAD_SIZE = 32
DICT_ENTRY_SIZE = 24
BIG_HEAD_SIZE = 16
ESCAPES = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n", "\t": r"\t", "\r": r"\r"})

# A tag and a payload.
Value = tuple[int, int]


def read(address: int, size: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(address, size)) if size else b""


def unpack(layout: str, address: int) -> tuple[Any, ...]:
    return struct.unpack(layout, read(address, struct.calcsize(layout)))


def names_of(enumeration: Any) -> dict[int, str]:
    return {field.enumval: field.name for field in enumeration.fields()}


class Printer:
    def __init__(self, value: Any) -> None:
        self.value = value
        self.tags = names_of(value["tag"].type)
        self.idents = names_of(value["ident"].type)
        self.records = names_of(value["record"].type.target()["type"].type)
        # As for C: `set print elements` limits the items, and the characters of each string.
        self.limit = int(gdb.parameter("print elements") or sys.maxsize)

    def to_string(self) -> str:
        """Nesting may be deeper than Python's recursion allows."""
        words = []
        left = self.limit
        root = int(self.value["tag"]), int(self.value["integer"]) % 2**64
        unfinished: list[Iterator[Value | str]] = [iter([root])]
        while unfinished:
            part = next(unfinished[-1], None)
            if part is None:
                unfinished.pop()
            elif isinstance(part, str):
                words.append(part)
            elif left < 0:
                words += ["..."] + ["}"] * (len(unfinished) - 1)
                break
            else:
                left -= 1
                word, children = self.open(*part)
                words.append(word)
                if children is not None:
                    unfinished.append(children)
        return " ".join(words)

    def open(self, tag: int, bits: int) -> tuple[str, Iterator[Value | str] | None]:
        """The text of a value up to its opening brace, and what follows that."""
        match self.tags.get(tag):
            case "INTEGER":
                return str(struct.unpack("<q", struct.pack("<Q", bits))[0]), None
            case "FLOAT":
                return repr(struct.unpack("<d", struct.pack("<Q", bits))[0]), None
            case "IDENT":
                return self.idents[bits % 2**32], None
            case "STRING":
                return self.string(bits), None
            case "BLOCK":
                return "[<block>]", None
            case "BIG":
                return self.big(bits), None
            case "LIST":
                return "{", self.list_items(bits)
            case "BYTES":
                return "bytes{", self.byte_items(bits)
            case "DICT":
                return "dict{", self.entries(bits)
            case "RECORD":
                # One with no fields is its type, in the bits themselves.
                kind = bits >> 8 if bits & 1 else unpack("<H", bits + WORD)[0]
                opening, *fields, _ = self.records[kind].split(" ")
                return opening, self.fields(bits, fields)
        return "<unavailable>", None

    def string(self, bits: int) -> str:
        if bits & SHORT_STRING_BIT:
            data = struct.pack("<Q", bits)[1:1 + (bits >> 1 & 7)]
        else:
            address, size = unpack("<Qq", bits + 2 * WORD)
            # A character takes up to four bytes.
            data = read(address, min(size, 4 * (self.limit + 1)))
        while True:
            try:
                text = data.decode("utf-8", "surrogatepass")
                break
            except UnicodeDecodeError as cut:
                data = data[:cut.start]
        shown = text[:self.limit].translate(ESCAPES) + ("..." if len(text) > self.limit else "")
        # Stray bytes are held as surrogates, and gdb can write only what its locale has.
        charset = gdb.host_charset() if hasattr(gdb, "host_charset") else "ascii"
        return '"' + shown.encode(charset, "backslashreplace").decode(charset) + '"'

    def big(self, bits: int) -> str:
        [size] = unpack("<i", bits + WORD)
        magnitude = int.from_bytes(read(bits + BIG_HEAD_SIZE, WORD * abs(size)), "little")
        try:
            return str(-magnitude if size < 0 else magnitude)
        except ValueError:
            return f"<a big of {magnitude.bit_length()} bits>"

    def list_items(self, bits: int) -> Iterator[Value | str]:
        length, items, tags = unpack("<qQQ", bits + WORD)
        for i in range(length):
            tag = tags if tags < UNIFORM_TAG_LIMIT else read(tags + i, 1)[0]
            yield tag, unpack("<Q", items + WORD * i)[0]
        yield "}"

    def byte_items(self, bits: int) -> Iterator[Value | str]:
        length, items = unpack("<qQ", bits + WORD)
        yield from map(str, read(items, min(length, self.limit)))
        yield "... }" if length > self.limit else "}"

    def entries(self, bits: int) -> Iterator[Value | str]:
        for i in range(unpack("<I", bits + 2 * WORD)[0]):
            key, value, signature = unpack("<QQQ", bits + DICT_HEAD_SIZE + DICT_ENTRY_SIZE * i)
            # The signature of an entry that was removed is zero.
            if signature:
                yield signature >> 32 & 0xFF, key
                yield signature >> 56, value
        yield "}"

    def fields(self, bits: int, names: list[str]) -> Iterator[Value | str]:
        payloads = bits + (RECORD_TAGS_OFFSET + len(names) + WORD - 1) // WORD * WORD
        for i, name in enumerate(names):
            yield name
            yield read(bits + RECORD_TAGS_OFFSET + i, 1)[0], unpack("<Q", payloads + WORD * i)[0]
        yield "}"


def stacc_printer(value: Any) -> Printer | None:
    return Printer(value) if value.type.tag == "stacc_value" else None


# For the whole session: code that the JIT makes belongs to no file that could have loaded it.
gdb.pretty_printers.append(stacc_printer)
# An executable asks for this same file, and gdb would warn that it does not trust it.
gdb.execute(f"add-auto-load-safe-path {__file__}")
