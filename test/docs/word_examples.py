"""Runs the example of every built-in word."""
import tempfile

import all_modes
from generate_words import read_words

words, wrong = read_words(), 0
for word in words:
    with tempfile.TemporaryDirectory() as folder:
        result = all_modes.run(folder, "example.stacc", word.example)
    uses_word = {word.name, f"'{word.name}"} & set(word.example.split())
    if result.returncode or result.stdout != word.output + "\n" or not uses_word:
        wrong += 1
        print(f"{word.name}: {word.example}\n{result.stdout}{result.stderr}")
print(f"{len(words)} examples, {wrong} wrong")
