"""A stand-in whose loops run at most once."""

import json
import sys

State = dict[str, int]
OPERATIONS = {"add": int.__add__, "subtract": int.__sub__, "less": int.__lt__, "equal": int.__eq__, "not": (0).__eq__}


def expression(e: dict, s: State) -> int:
    if e["kind"] in OPERATIONS:
        return OPERATIONS[e["kind"]](*(expression(part, s) for part in e["parts"]))
    return int(e["value"]) if e["kind"] == "number" else s.get(e["name"], 0)


def command(c: dict, s: State) -> State:
    kind, parts = c["kind"], c["parts"]
    if kind == "assign":
        return s | {c["name"]: expression(parts[0], s)}
    if kind == "seq":
        return command(parts[1], command(parts[0], s))
    if kind == "if":
        return command(parts[1 if expression(parts[0], s) else 2], s)
    if kind == "while" and expression(parts[0], s):
        return command(parts[1], s)
    return s


json.dump({"store": command(json.load(sys.stdin), {})}, sys.stdout)
