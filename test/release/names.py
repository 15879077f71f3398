"""names.py RELEASED FOLDER: a name that became a built-in word behaves as any other name does.

Each program is made twice, with the newer words as its names and with names of the same lengths
that mean nothing. Both must print the same, and compile to the same code.
"""
import re
import subprocess
import sys
from pathlib import Path

# For each way of taking a name: how main.stacc starts, what it does with each name, and what
# module.stacc does. `NAME` stands where a declaration would, and takes operands as one does.
USE = """{ 'x } 'p NAME . . "a" "b" NAME . . { 1 2 } 'NAME map . 3 [ 4 NAME . ] times"""
WORD = "[ >str ] 'NAME"
IMPORT = '"module.stacc" import'
FORMS = {
    "bound": ("", f"[ 5 NAME ] 'early : {WORD} : early . {USE}", ""),
    "variable": ("", "1 'NAME : 3 [ NAME inc 'NAME : ] times NAME .", ""),
    "local": ("", "7 | NAME | { 'x } 'p NAME . . . [ NAME . ] call", ""),
    "imported": (IMPORT, USE, f"{WORD} :"),
    "bound in a word": ("", f"[ {WORD} : ] call {USE}", ""),
    "computed": ("[ : ] 'define :", f"{WORD} define {USE}", ""),
    "computed in a module": (IMPORT, f"{WORD} define {USE}", "[ : ] 'define :"),
    "computed for a module": (f"{IMPORT} [ : ] 'define :", "[ >str ] of-NAME define use-NAME",
                              "[ 'NAME ] 'of-NAME : [ 4 NAME . ] 'use-NAME :"),
}
# An input that comes before the binding, and one that fails, must leave no trace.
PROMPT = "[ 5 NAME ] 'early :\n[ 0 ] 'NAME : undefined\n" + f"{WORD} :\nearly . {USE}\n"


def run(command, text=""):
    return subprocess.run(command, input=text, capture_output=True, text=True, cwd=sys.argv[2])


def newer_words():
    built_in = run(["stacc"], ":words").stdout.split("\n\n")[0].split()[2:]
    return sorted(set(built_in) - set(Path(sys.argv[1]).read_text(encoding="utf-8").split()))


def for_each(template, names):
    return "\n".join(template.replace("NAME", name) for name in names)


def results(form, names):
    start, each, module = form
    Path(sys.argv[2], "main.stacc").write_text(f"{start}\n{for_each(each, names)}")
    Path(sys.argv[2], "module.stacc").write_text(
        for_each(module, names) if "NAME" in module else module)
    ran = run(["stacc", "-O0", "main.stacc"])
    checked = run(["stacc", "--check", "main.stacc"])
    compiled = run(["staccc", "--emit=ir", "main.stacc", "-o", "-"])
    assert not ran.returncode and not checked.stderr and compiled.stdout, (ran, checked, compiled)
    return ran.stdout, compiled.stdout


def main():
    Path(sys.argv[2]).mkdir(exist_ok=True)
    newer = newer_words()
    print("newer:", *newer)
    plain = [f"Q{chr(ord('A') + i // 26)}{chr(ord('A') + i % 26)}".ljust(len(word), "Q")
             for i, word in enumerate(newer)]

    def verdict(ours, theirs, what):
        restored = re.sub("Q[A-Z]+", lambda name: newer[plain.index(name[0])], theirs)
        return f"{'same' if ours == restored else 'different'} {what}"

    for title, form in FORMS.items():
        pairs = zip(results(form, newer), results(form, plain), ["output", "code"])
        print(f"{title}:", ", ".join(verdict(*pair) for pair in pairs))

    def at_prompt(names):
        inputs = (for_each(line, names).replace("\n", " ") for line in PROMPT.splitlines())
        output = run(["stacc", "-O0"], "\n".join(inputs)).stdout
        assert output.count('{ "1" "2" }') == len(names), output
        return output

    print("at the prompt:", verdict(at_prompt(newer), at_prompt(plain), "output"))


if __name__ == "__main__":
    main()
