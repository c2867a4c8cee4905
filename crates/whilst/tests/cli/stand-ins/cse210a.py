#!/usr/bin/env python3
"""Homework 2 when it is called `while`, and homework 4 when it is called `while-ss`."""
import sys

from example import Parser, execute, value

SKIP = ("skip",)


def step(tree, store):
    match tree:
        case (":=", x, a):
            store[x] = value(a, store)
            return SKIP
        case ("seq", first, rest):
            return rest if first == SKIP else ("seq", step(first, store), rest)
        case ("if", b, yes, no):
            return yes if value(b, store) else no
        case ("while", b, body):
            return ("seq", body, tree) if value(b, store) else SKIP


def show(tree):
    if not isinstance(tree, tuple):
        return str(tree)
    forms = {
        "number": "{}", "variable": "{}", "negate": "-{}", "!": "¬{}", "&&": "({}∧{})", "||": "({}∨{})", ":=": "{} := {}",
        "seq": "{}; {}", "if": "if {} then {{ {} }} else {{ {} }}", "while": "while {} do {{ {} }}",
    }
    form = forms.get(tree[0], "({}%s{})" % tree[0]) if len(tree) > 1 else tree[0]
    return form.format(*map(show, tree[1:]))


def state(store):
    return "{" + ", ".join(f"{x} → {store[x]}" for x in sorted(store)) + "}"


text = sys.stdin.read().replace("¬", "!").replace("∧", "&&").replace("∨", "||")
term, store = Parser(text).sequence(""), {}
if sys.argv[0].endswith("while"):
    execute(term, store)
    print(state(store))
else:
    for _ in range(10000):
        if term != SKIP:
            term = step(term, store)
            print(f"⇒ {show(term)}, {state(store)}")
