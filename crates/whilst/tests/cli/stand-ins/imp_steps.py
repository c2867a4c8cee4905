#!/usr/bin/env python3
"""Small steps for imp. It takes the parser and the expressions from the example interpreter."""
import json
import sys

from example import Parser, Stuck, value


def step(tree, store):
    match tree:
        case (":=", x, a):
            store[x] = value(a, store)
        case ("seq", first, rest):
            first = step(first, store)
            return ("seq", first, rest) if first else rest
        case ("if", b, yes, no):
            return yes if value(b, store) else no
        case ("while", b, body):
            return ("if", b, ("seq", body, tree), ("skip",))
        case ("repeat", body, b):
            return ("seq", body, ("if", b, ("skip",), tree))
        case ("abort",):
            raise Stuck("abort")


def show(tree):
    if not isinstance(tree, tuple):
        return str(tree)
    forms = {
        "number": "{}", "variable": "{}", "negate": "-{}", "!": "!({})", ":=": "{} := {}", "seq": "({}; {})",
        "if": "if {} then {} else {}", "while": "while {} do {}", "repeat": "repeat {} until {}",
    }
    form = forms.get(tree[0], "({} %s {})" % tree[0]) if len(tree) > 1 else tree[0]
    return form.format(*map(show, tree[1:]))


store, steps = {}, []
try:
    term = Parser(sys.stdin.read()).sequence("")
    while term:
        term = step(term, store)
        steps.append({"term": term and show(term), "store": dict(store)})
    print(json.dumps({"steps": steps, "store": store}))
except Stuck:
    print(json.dumps({"steps": steps, "outcome": "stuck"}))
except SyntaxError:
    print(json.dumps({"outcome": "error"}))
