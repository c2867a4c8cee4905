"""Turns whilst's tree into the course's, has the student's code run it, and prints the store."""

import json
import sys

import evaluator
import syntax

SYMBOLS = {"add": "+", "subtract": "-", "multiply": "*", "equal": "=", "less": "<", "and": "and"}
PLAIN = {"not": syntax.Not, "skip": syntax.Skip, "seq": syntax.Seq, "if": syntax.If, "while": syntax.While}


def build(node):
    parts = [build(part) for part in node["parts"]]
    match node["kind"]:
        case "number":
            return syntax.Constant(int(node["value"]))
        case "true" | "false" as word:
            return syntax.Constant(word == "true")
        case "variable":
            return syntax.Variable(node["name"])
        case "assign":
            return syntax.Assign(node["name"], *parts)
        case kind if kind in SYMBOLS:
            return syntax.Operation(SYMBOLS[kind], *parts)
        case kind:
            return PLAIN[kind](*parts)


store = {}
evaluator.execute(build(json.load(sys.stdin)), store)
print(json.dumps({"store": store}))
