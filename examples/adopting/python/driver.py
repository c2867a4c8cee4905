"""Reads programs, has the student's code run each, and prints what came of it."""

import json
import sys

import evaluator
import syntax


def word() -> str:
    return sys.stdin.readline().rstrip("\n")


def part(field: str, of: str) -> object:
    if field == "name":
        return word()
    if of == "Num":
        return int(word())
    if field == "statements":
        return [tree() for _ in range(int(word()))]
    return tree()


def tree() -> tuple:
    name = word()
    constructor = getattr(syntax, name)
    return constructor(*[part(field, name) for field in constructor._fields])


while line := sys.stdin.readline():
    if line.startswith("case "):
        header = line.strip()
        word()  # The program's names, which this driver has no use for.
        program = tree()
        print(f"\n{header}", flush=True)
        store: dict[str, int] = {}
        try:
            evaluator.execute(program, store)
            answer = f"result {json.dumps(store)}"
        except Exception as error:
            answer = f"failure {json.dumps(repr(error))}"
        print(f"\n{header}: {answer}", flush=True)
