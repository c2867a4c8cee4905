"""The solution to homework 1."""

import operator

from syntax import Assign, Constant, If, Not, Operation, Seq, Variable, While

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "=": operator.eq, "<": operator.lt}


def value(expression, store):
    match expression:
        case Constant(constant):
            return constant
        case Variable(name):
            return store.get(name, 0)
        case Not(condition):
            return not value(condition, store)
        case Operation("and", left, right):
            return value(left, store) and value(right, store)
        case Operation(symbol, left, right):
            return OPERATORS[symbol](value(left, store), value(right, store))


def execute(statement, store):
    match statement:
        case Assign(name, source):
            store[name] = value(source, store)
        case Seq(first, rest):
            execute(first, store)
            execute(rest, store)
        case If(condition, yes, no):
            execute(yes if value(condition, store) else no, store)
        case While(condition, body):
            while value(condition, store):
                execute(body, store)
