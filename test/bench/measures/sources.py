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


def table(rows: int) -> str:
    """A literal whose items are computed."""
    items = "\n".join(f'{{ x {i} + "n{i}" }}' for i in range(rows))
    return f"args len 'x :\n{{\n{items}\n}} dup x at . len .\n"


def many_variables(count: int) -> str:
    """Each is incremented under a condition, in one loop."""
    starts = "".join(f"0 'v{i} :\n" for i in range(count))
    steps = "".join(f"  i {i + 2} % 0 = [ v{i} inc 'v{i} : ] when\n" for i in range(count))
    total = " ".join(f"v{i} +" for i in range(count))
    return f"{starts}0 args len 100 + [ | i |\n{steps}] for\n0 {total} .\n"


def strings_under_try(count: int) -> str:
    """Each string is live while the later ones, which can fail, are made."""
    made = "".join(f'  "a long string {i} " 100 n {i + 1} + / >str +\n' for i in range(count))
    return f'args len | n |\n[\n{made}  0 {count} [ swap len + ] times .\n] [ . ] try\n'


def rebound_builtins(lines: int) -> str:
    """`dup`, `if` and `for` may or may not have been bound anew."""
    steps = "".join(
        f"0 3 [ + dup 2 % [ {i} + ] [ 2 / ] if ] for dup .\n" for i in range(lines)
    )
    return (
        "args len [ [ | a | a a ] 'dup :  [ drop nip call ] 'if :  [ 2drop drop ] 'for : ] when\n"
        f"args len\n{steps}"
    )


def rebound_builtins_in_loop(lines: int) -> str:
    bindings, _, steps = rebound_builtins(lines).split("\n", 2)
    return f"{bindings}\nargs len args len 9 + [\n{steps}] times\n"


def _list_steps(count: int) -> str:
    return "".join(
        f"  | xs x | x {i % 89 + 2} * xs x {i} + 8 mod at + 1000003 % | y |"
        f" y 2 % [ xs {i % 8} y set ] [ xs ] if y\n"
        for i in range(count)
    )


def long_loop_body(count: int) -> str:
    return f"8 1 fill args len dup 100 + [\n{_list_steps(count)}] times . .\n"


def calls_of_large_word(calls: int) -> str:
    """Input for the REPL: one definition, then a call on each line."""
    loops = "".join(f"dup 3 % 2 + [\n{_list_steps(4)}] times {i} +\n" for i in range(12))
    inputs = "".join(f"{i} large .\n" for i in range(calls))
    return f"[ 8 1 fill swap\n{loops} nip ] 'large :\n{inputs}"
