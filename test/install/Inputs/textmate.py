"""textmate.py EXTENSION FILE: prints the kind that the extension's grammar gives each word."""
import json
import re
import sys
from pathlib import Path

KINDS = {"comment": "comment", "string": "string", "variable": "locals", "constant": "number",
         "entity": "ident", "support": "builtin", "keyword": "import", "": "plain"}

folder = Path(sys.argv[1])
manifest = json.loads((folder / "package.json").read_text())["contributes"]
json.loads((folder / manifest["languages"][0]["configuration"]).read_text())
grammar = json.loads((folder / manifest["grammars"][0]["path"]).read_text())


def expand(rules):
    for rule in rules:
        if "include" in rule:
            rule = grammar["repository"][rule["include"][1:]]
        yield from [rule] if "match" in rule or "begin" in rule else expand(rule["patterns"])


def end_of(rule, line, at):
    """Where the rule's text ends, if it starts at that position."""
    found = re.compile(rule.get("match") or rule["begin"]).match(line, at)
    if not found or "match" in rule:
        return found and found.end()
    at = found.end()
    while not (found := re.compile(rule["end"]).match(line, at)) and at < len(line):
        at = first_match(rule.get("patterns", []), line, at)[1]
    return found.end()


def first_match(rules, line, at):
    for rule in expand(rules):
        if end := end_of(rule, line, at):
            return rule.get("name", ""), end
    return "", at + 1


for text in Path(sys.argv[2]).read_text().splitlines():
    scopes = []
    while len(scopes) < len(text):
        scope, stop = first_match(grammar["patterns"], text, len(scopes))
        scopes += [scope] * (stop - len(scopes))
    print(*(KINDS[scopes[word.start()].split(".")[0]] for word in re.finditer(r"\S+", text)))
