"""Homework 1. `Times` runs its body so many times; the count is evaluated once."""

import syntax


def value(expression: tuple, store: dict[str, int]) -> int:
    match expression:
        case syntax.Num(number):
            return number
        case syntax.Var(name):
            return store.get(name, 0)
        case syntax.Add(left, right):
            return value(left, store) + value(right, store)
        case syntax.Less(left, right):
            return value(left, store) < value(right, store)
    raise TypeError(expression)


def execute(statement: tuple, store: dict[str, int]) -> None:
    """Changes the store as the statement says. A variable that is not in it is 0."""
    match statement:
        case syntax.Assign(name, expression):
            store[name] = value(expression, store)
        case syntax.Block(statements):
            for inner in statements:
                execute(inner, store)
        case syntax.If(test, then, otherwise):
            execute(then if value(test, store) else otherwise, store)
        case syntax.While(test, body):
            while value(test, store):
                execute(body, store)
        case syntax.Times(count, body):
            for _ in range(value(count, store)):
                execute(body, store)
