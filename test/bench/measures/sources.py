"""Generated programs. Each starts from `args len`, which the compiler cannot fold away."""

HELLO = '"Hello, world!" .\n'
HELLO_IN_C = '#include <stdio.h>\nint main(void) { puts("Hello, world!"); }\n'


def many_words(count: int) -> str:
    """Five lines for each word: four that define it, and one that calls it."""
    definitions = "".join(
        f"[ | x |\n"
        f"  x {i % 89 + 2} * {i} + 1000003 %\n"
        f"  dup 2 % [ {i % 7 + 1} + ] [ 2 / ] if\n"
        f"] 'word{i} :\n"
        for i in range(count)
    )
    calls = "".join(f"word{i}\n" for i in range(count))
    return f"{definitions}args len\n{calls}.\n"


def long_top_level(count: int) -> str:
    steps = "".join(f"{i % 89 + 2} * {i} + 1000003 % dup .\n" for i in range(count))
    return f"args len\n{steps}"


def large_literal(count: int) -> str:
    items = "\n".join(str(i * 7919 % 10007) for i in range(count))
    return f"{{\n{items}\n}} dup args len at . sum .\n"


def doubling_words(count: int) -> str:
    """Each word calls the one before it twice. The last runs only if there are arguments."""
    definitions = "".join(f"[ word{i} word{i} ] 'word{i + 1} :\n" for i in range(count))
    return f"[ 3 * 1000003 % ] 'word0 :\n{definitions}args len dup [ word{count} ] when .\n"


def wrapping_recursion(depth: int) -> str:
    """The argument has a new type at each level."""
    return (
        "[ | x n | n 0 = [ x ] [ { x } n dec wrap ] if ] 'wrap :\n"
        f"1 args len {depth} + wrap len .\n"
    )
