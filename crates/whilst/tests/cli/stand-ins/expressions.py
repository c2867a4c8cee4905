#!/usr/bin/env python3
"""Expression WHILE by small steps. It prints them if the file `steps` is there."""
import json
import operator
import os
import re
import sys

OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.floordiv,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}
LEVELS = [("<", "<=", ">", ">="), ("+", "-"), ("*", "/")]
tokens = ["", "", *reversed(re.findall(r"\d+|\w+|[:<>]=|\S", sys.stdin.read()))]


def take(*wanted):
    return tokens.pop() if tokens[-1] in wanted else None


def before(parse, closer):
    tree = parse()
    if take(closer) is None:
        raise SyntaxError
    return tree


def sequence():
    first = expression()
    return ("seq", first, sequence()) if take(";") else first


def expression():
    if take("if"):
        return ("if", before(expression, "then"), before(expression, "else"), expression())
    if take("while"):
        return ("while", atom(), expression())
    if tokens[-2] == ":=" and tokens[-1].isidentifier():
        return (":=", before(tokens.pop, ":="), expression())
    return binary(0)


def binary(level):
    if level == len(LEVELS):
        return atom()
    left = binary(level + 1)
    while op := take(*LEVELS[level]):
        left = (op, left, binary(level + 1))
    return left


def atom():
    match tokens.pop():
        case "(":
            return before(sequence, ")")
        case "-":
            return -int(tokens.pop())
        case "and" | "or" as word:
            return (word, atom(), atom())
        case "not":
            return ("not", atom())
        case "true" | "false" as word:
            return word == "true"
        case word if word.isdigit():
            return int(word)
        case word if word.isidentifier():
            return word
    raise SyntaxError


def typed(kind, value):
    if type(value) is not kind:
        raise TypeError
    return value


def step(tree, store):
    if isinstance(tree, str):
        return store[tree]
    kind = tree[0]
    strict = (1, 2) if kind in OPERATORS else {":=": (2,), "while": ()}.get(kind, (1,))
    for index in strict:
        if not isinstance(tree[index], int):
            return (*tree[:index], step(tree[index], store), *tree[index + 1:])
    match tree:
        case (":=", x, v):
            store[x] = v
            return v
        case ("seq", _, rest):
            return rest
        case ("if", b, yes, no):
            return yes if typed(bool, b) else no
        case ("while", b, body):
            return ("if", b, ("seq", body, tree), False)
        case ("and", b, right):
            return typed(bool, b) and right
        case ("or", b, right):
            return typed(bool, b) or right
        case ("not", b):
            return not typed(bool, b)
    return OPERATORS[kind](typed(int, tree[1]), typed(int, tree[2]))


def show(tree):
    if not isinstance(tree, tuple):
        return tree if isinstance(tree, str) else f"({json.dumps(tree)})"
    forms = {
        "seq": "{}; {}", "if": "if {} then {} else {}", "while": "while ({}) {}",
        "and": "and {} {}", "or": "or {} {}", "not": "not {}",
    }
    return "(" + forms.get(tree[0], "{} %s {}" % tree[0]).format(*map(show, tree[1:])) + ")"


store, steps, shows_steps = {}, [], os.path.exists("steps")
try:
    term = before(sequence, "")
    while not isinstance(term, int):
        term = step(term, store)
        if shows_steps:
            steps.append({"term": show(term), "store": dict(store)})
    print(json.dumps({"steps": steps, "value": term, "store": store}))
except SyntaxError:
    print(json.dumps({"outcome": "error"}))
except (TypeError, KeyError, ZeroDivisionError):
    print(json.dumps({"steps": steps, "outcome": "stuck"}))
