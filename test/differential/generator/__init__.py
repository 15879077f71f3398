"""Writes random programs that are well typed, and so run long, unless they are meant to fail."""
