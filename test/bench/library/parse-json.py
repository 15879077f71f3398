import json
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    users = json.load(file)
print(len(users))
print(sum(user["id"] for user in users))
