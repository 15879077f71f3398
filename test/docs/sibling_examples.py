"""sibling_examples.py LANGUAGE: runs the example of every built-in word of a sibling language."""
import subprocess
import sys

from generate_words import read_words

language = sys.argv[1]
words, wrong = read_words(language), 0
for word in words:
    result = subprocess.run(
        ["stacc", "--lang", language, "-e", word.example],
        input="", capture_output=True, encoding="utf-8",
    )
    printed = result.stdout.removesuffix("\n")
    if result.returncode or printed != word.output or word.name not in word.example.split():
        wrong += 1
        print(f"{word.name}: {word.example}\n{result.stdout}{result.stderr}")
print(f"{len(words)} examples, {wrong} wrong")
