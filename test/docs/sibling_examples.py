"""sibling_examples.py LANGUAGE [INPUT]: runs the example of every built-in word of a sibling."""
import subprocess
import sys

from generate_words import read_words

language, stdin = sys.argv[1], "".join(sys.argv[2:])
# Sofun prints only what `main` leaves, and a space after each value.
opening, ending = ("main : ", " \n") if language == "sofun" else ("", "\n")
words, wrong = read_words(language), 0
for word in words:
    result = subprocess.run(
        ["stacc", "--lang", language, "-e", opening + word.example],
        input=stdin, capture_output=True, encoding="utf-8",
    )
    printed = result.stdout.removesuffix(ending)
    if result.returncode or printed != word.output or word.name not in word.example.split():
        wrong += 1
        print(f"{word.name}: {word.example}\n{result.stdout}{result.stderr}")
print(f"{len(words)} examples, {wrong} wrong")
