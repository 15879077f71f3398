"""`%run` for tests that are written in Python."""
import subprocess
from pathlib import Path

SCRIPT = Path(__file__).resolve().with_name("all-modes")


def run(folder, name, text, status=0, stdin=""):
    """Saves the program in the folder and runs it there. The result has status 0 if all agree."""
    Path(folder, name).write_text(text, encoding="utf-8")
    return subprocess.run(
        [SCRIPT, str(status), name], cwd=folder, input=stdin, capture_output=True, encoding="utf-8"
    )
