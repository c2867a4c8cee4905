"""A stand-in that is right."""

import json
import sys

store: dict[str, int] = {}


def evaluate(node: dict) -> int:
    match node["kind"], *node["parts"]:
        case ("number",):
            return int(node["value"])
        case ("variable",):
            return store.get(node["name"], 0)
        case "add", a, b:
            return evaluate(a) + evaluate(b)
        case "subtract", a, b:
            return evaluate(a) - evaluate(b)
        case "less", a, b:
            return evaluate(a) < evaluate(b)
        case "equal", a, b:
            return evaluate(a) == evaluate(b)
        case "not", b:
            return not evaluate(b)
        case "assign", a:
            store[node["name"]] = evaluate(a)
        case "seq", first, rest:
            evaluate(first)
            evaluate(rest)
        case "if", condition, yes, no:
            evaluate(yes if evaluate(condition) else no)
        case "while", condition, body:
            while evaluate(condition):
                evaluate(body)
    return 0


evaluate(json.load(sys.stdin))
print(json.dumps({"store": store}))
