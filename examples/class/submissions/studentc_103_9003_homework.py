"""A stand-in under another name, whose `<` holds of equal numbers."""

import json
import sys


def run(t: dict, env: dict[str, int]) -> int:
    k, p = t["kind"], t["parts"]
    if k in ("add", "subtract", "less", "equal"):
        right, left = run(p[1], env), run(p[0], env)
        return {"add": right + left, "subtract": left - right, "less": left <= right, "equal": left == right}[k]
    if k == "not":
        return not run(p[0], env)
    if k == "assign":
        env[t["name"]] = run(p[0], env)
    for part in p if k == "seq" else [p[2 - run(p[0], env)]] if k == "if" else []:
        run(part, env)
    while k == "while" and run(p[0], env):
        run(p[1], env)
    return env.get(t["name"], 0) if k == "variable" else int(t.get("value", 0))


final: dict[str, int] = {}
run(json.loads(input()), final)
print(json.dumps({"store": final}))
