"""Shares out the modes among programs, so that a batch tries all and a program costs about one."""
import re
from pathlib import Path
from random import Random

TABLE = Path(__file__).resolve().parents[2] / "lib" / "ir" / "Optimizations.def"
OPTIMIZATIONS = re.findall(r'^OPTIMIZATION\(\w+, "([a-z-]+)"', TABLE.read_text(), re.M)
# SOME is a few optimisations, and N a moment. -O0 is the cheapest, and runs our own passes too.
WEIGHTS = {
    "O0": 6, "O0/SOME": 6, "O0/all": 1, "O3": 3, "O3/SOME": 1, "executable": 1, "debug": 1,
    "O2": 1, "O2@1": 1, "O2@N": 3, "O2@N+": 1, "O1@N/SOME": 1, "repl@N": 1, "cached@N": 0.5,
}


def rotating_modes(name, expected):
    """The model, and the mode whose turn it is."""
    random = Random(name)
    mode = random.choices(list(WEIGHTS), WEIGHTS.values())[0]
    some = random.sample(OPTIMIZATIONS, random.choice([1, 2, 4, len(OPTIMIZATIONS) // 2]))
    moment = random.choice([1, 2, 2, 3, 3, 4, 7, random.randint(5, 50)])
    mode = mode.replace("SOME", "/".join(some)).replace("N", str(moment))
    # The model words errors in its own way, so that only another mode can check a message.
    second = "O0/all" if mode == "O0" else "O0"
    return ["model", *([second] if expected.status else []), mode]
