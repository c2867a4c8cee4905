"""An interpreter of WHILE as a student might write it. It shares nothing with whilst, and is there to be mutated."""

import json
from typing import Any

Tree = Any
Value = int | bool
Store = dict[str, Value]

KEYWORDS = ("if", "then", "else", "endif", "while", "do", "endwhile", "and", "or", "not")


class Stuck(Exception):
    """No rule applies."""


def tokenise(text: str) -> list[str]:
    tokens: list[str] = []
    rest = text.strip()
    while rest:
        length = 2 if rest[:2] in (":=", "<=", ">=") else 1
        while rest[0].isdigit() and rest[length : length + 1].isdigit():
            length += 1
        while rest[0].isalpha() and rest[length : length + 1].isalnum():
            length += 1
        tokens.append(rest[:length])
        rest = rest[length:].lstrip()
    return tokens + ["<end>", "<end>"]


class Parser:
    def __init__(self, text: str, has_closers: bool) -> None:
        self.tokens = tokenise(text)
        self.has_closers = has_closers

    def accept(self, token: str) -> bool:
        found = self.tokens[0] == token
        if found:
            self.tokens.pop(0)
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise SyntaxError(f"expected {token}")

    def atom(self) -> Tree:
        token = self.tokens.pop(0)
        if token == "(":
            inner = self.sequence()
            self.expect(")")
            return inner
        if token in ("and", "or"):
            return (token, self.atom(), self.atom())
        if token == "not":
            return (token, self.atom())
        if token in ("true", "false"):
            return ("value", token == "true")
        if token == "-":
            return ("value", -int(self.tokens.pop(0)))
        if token.isdigit():
            return ("value", int(token))
        if token[0].isalpha() and token not in KEYWORDS:
            return ("variable", token)
        raise SyntaxError("expected an operand")

    def product(self) -> Tree:
        left = self.atom()
        while self.tokens[0] in ("*", "/"):
            left = (self.tokens.pop(0), left, self.atom())
        return left

    def total(self) -> Tree:
        left = self.product()
        while self.tokens[0] in ("+", "-"):
            left = (self.tokens.pop(0), left, self.product())
        return left

    def comparison(self) -> Tree:
        left = self.total()
        if self.tokens[0] in ("<", "<=", ">", ">="):
            return (self.tokens.pop(0), left, self.total())
        return left

    def expression(self) -> Tree:
        if self.accept("if"):
            condition = self.expression()
            self.expect("then")
            yes = self.sequence() if self.has_closers else self.expression()
            self.expect("else")
            if not self.has_closers:
                return ("if", condition, yes, self.expression())
            no = self.sequence()
            self.expect("endif")
            return ("if", condition, yes, no)
        if self.accept("while"):
            if not self.has_closers:
                return ("while", self.atom(), self.expression())
            condition = self.expression()
            self.expect("do")
            body = self.sequence()
            self.expect("endwhile")
            return ("while", condition, body)
        if self.tokens[1] == ":=":
            name = self.tokens.pop(0)
            self.expect(":=")
            return (":=", name, self.expression())
        return self.comparison()

    def sequence(self) -> Tree:
        first = self.expression()
        if self.accept(";"):
            return (";", first, self.sequence())
        return first


def truth(value: Value) -> bool:
    if not isinstance(value, bool):
        raise Stuck("not a boolean")
    return value


def operate(operator: str, left: Value, right: Value) -> Value:
    if isinstance(left, bool) or isinstance(right, bool):
        raise Stuck("not an integer")
    if operator == "/":
        if right == 0:
            raise Stuck("division by zero")
        return left // right
    results = {"+": left + right, "-": left - right, "*": left * right}
    return (results | {"<": left < right, "<=": left <= right, ">": left > right, ">=": left >= right})[operator]


def evaluate(tree: Tree, store: Store) -> tuple[Value, Store]:
    kind = tree[0]
    if kind == "value":
        return tree[1], store
    if kind == "variable":
        if tree[1] not in store:
            raise Stuck("unbound")
        return store[tree[1]], store
    if kind == ":=":
        value, after = evaluate(tree[2], store)
        return value, after | {tree[1]: value}
    value, after = evaluate(tree[1], store)
    if kind == ";":
        return evaluate(tree[2], after)
    if kind == "if":
        return evaluate(tree[2], after) if truth(value) else evaluate(tree[3], after)
    if kind == "while":
        while truth(value):
            value, later = evaluate(tree[2], after)
            value, after = evaluate(tree[1], later)
        return False, after
    if kind == "not":
        return not truth(value), after
    if kind == "and":
        return evaluate(tree[2], after) if truth(value) else (False, after)
    if kind == "or":
        return (True, after) if truth(value) else evaluate(tree[2], after)
    other, later = evaluate(tree[2], after)
    return operate(kind, value, other), later


def show(value: Value) -> str:
    if isinstance(value, bool):
        return "BoolVal " + str(value)
    return "IntVal (" + str(value) + ")" if value < 0 else "IntVal " + str(value)


def answer(assignment: str, text: str) -> str:
    is_haskell = assignment == "cs252-hw3"
    try:
        parser = Parser(text, is_haskell)
        program = parser.sequence()
        parser.expect("<end>")
        value, store = evaluate(program, {})
    except SyntaxError as error:
        return f"(line 1, column 1): {error}" if is_haskell else json.dumps({"outcome": "error"})
    except Stuck as reason:
        return str(reason) if is_haskell else json.dumps({"outcome": "stuck"})
    if is_haskell:
        return "fromList [" + ",".join('("' + name + '",' + show(store[name]) + ")" for name in sorted(store)) + "]"
    return json.dumps({"value": value, "store": store})
