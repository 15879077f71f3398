import re
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    print(len(re.findall(sys.argv[2], file.read())))
