"""save.py FILE FOLDER: saves the file again in each way that must make no difference."""
import sys
from pathlib import Path

text = Path(sys.argv[1]).read_text(encoding="utf-8")
crlf = text.replace("\n", "\r\n")
forms = {
    "bom": text.encode("utf-8-sig"),
    "crlf": crlf.encode(),
    "utf-16-le": ("\ufeff" + crlf).encode("utf-16-le"),
    "utf-16-be": ("\ufeff" + text).encode("utf-16-be"),
    "no-last-newline": text.rstrip("\n").encode(),
}
if sys.argv[1].endswith(".stacc"):
    forms["cr"] = text.replace("\n", "\r").encode()
    forms["no-break-spaces"] = text.replace(" ", "\u00a0").encode()
    forms["bom-twice"] = ("\ufeff" + text).encode("utf-8-sig")
    forms["dos-end-of-file"] = crlf.encode() + b"\x1a"

folder = Path(sys.argv[2])
folder.mkdir()
for name, data in forms.items():
    (folder / name).write_bytes(data)
