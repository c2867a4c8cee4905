"""An interpreter of imp as a student might write it. It shares nothing with whilst, and is there to be mutated."""

import json
from typing import Any

Tree = Any
Store = dict[str, int]

KEYWORDS = ("if", "then", "else", "while", "do", "skip", "true", "false")
SPELLINGS = {"!": "¬", "&&": "∧", "||": "∨"}


class Stuck(Exception):
    """No rule applies."""


def tokenise(text: str) -> list[str]:
    tokens: list[str] = []
    at = 0
    while at < len(text):
        end = at + 1
        if text[at].isdigit():
            while text[end : end + 1].isdigit():
                end += 1
        elif text[at].isalpha():
            while text[end : end + 1].isalnum():
                end += 1
        elif text[at : at + 2] in (":=", "<=", ">=", "!=", "&&", "||"):
            end = at + 2
        if text[at] not in (" ", "\t", "\n"):
            tokens.append(SPELLINGS.get(text[at:end], text[at:end]))
        at = end
    return tokens + ["<end>"]


class Parser:
    def __init__(self, text: str) -> None:
        self.tokens = tokenise(text)
        self.at = 0

    def peek(self) -> str:
        return self.tokens[self.at]

    def next(self) -> str:
        self.at += 1
        return self.tokens[self.at - 1]

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        if found:
            self.next()
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise SyntaxError(f"expected {token}")

    def factor(self) -> Tree:
        token = self.next()
        if token == "(":
            inner = self.total()
            self.expect(")")
            return inner
        if token == "-":
            if self.peek().isdigit():
                return ("number", -int(self.next()))
            return ("negate", self.factor())
        if token.isdigit():
            return ("number", int(token))
        if token[0].isalpha() and token not in KEYWORDS:
            return ("variable", token)
        raise SyntaxError("expected a number")

    def product(self) -> Tree:
        left = self.factor()
        while self.peek() in ("*", "/", "%"):
            left = (self.next(), left, self.factor())
        return left

    def total(self) -> Tree:
        left = self.product()
        while self.peek() in ("+", "-"):
            left = (self.next(), left, self.product())
        return left

    def comparison(self) -> Tree:
        left = self.total()
        if self.peek() not in ("=", "!=", "<", "<=", ">", ">="):
            raise SyntaxError("expected a comparison")
        return (self.next(), left, self.total())

    def literal(self) -> Tree:
        if self.peek() in ("true", "false"):
            return (self.next(),)
        if self.accept("¬"):
            return ("¬", self.literal())
        start = self.at
        if self.accept("("):
            try:
                inner = self.disjunction()
                self.expect(")")
                return inner
            except SyntaxError:
                self.at = start
        return self.comparison()

    def conjunction(self) -> Tree:
        left = self.literal()
        while self.accept("∧"):
            left = ("∧", left, self.literal())
        return left

    def disjunction(self) -> Tree:
        left = self.conjunction()
        while self.accept("∨"):
            left = ("∨", left, self.conjunction())
        return left

    def statement(self) -> Tree:
        if self.accept("{"):
            inner = self.sequence()
            self.expect("}")
            return inner
        if self.accept("if"):
            condition = self.disjunction()
            self.expect("then")
            yes = self.statement()
            self.expect("else")
            return ("if", condition, yes, self.statement())
        if self.accept("while"):
            condition = self.disjunction()
            self.expect("do")
            return ("while", condition, self.statement())
        if self.accept("repeat"):
            body = self.sequence()
            self.expect("until")
            return ("repeat", body, self.disjunction())
        if self.peek() in ("skip", "abort"):
            return (self.next(),)
        name = self.next()
        self.expect(":=")
        return (":=", name, self.total())

    def sequence(self) -> Tree:
        first = self.statement()
        if self.accept(";"):
            return (";", first, self.sequence())
        return first


def number(tree: Tree, store: Store) -> int:
    kind = tree[0]
    if kind == "number":
        return tree[1]
    if kind == "variable":
        return store.get(tree[1], 0)
    if kind == "negate":
        return -number(tree[1], store)
    left, right = number(tree[1], store), number(tree[2], store)
    if kind == "+":
        return left + right
    if kind == "-":
        return left - right
    if kind == "*":
        return left * right
    if right == 0:
        raise Stuck
    return left // right if kind == "/" else left % right


def holds(tree: Tree, store: Store) -> bool:
    kind = tree[0]
    if kind in ("true", "false"):
        return kind == "true"
    if kind == "¬":
        return not holds(tree[1], store)
    if kind == "∧":
        return holds(tree[1], store) and holds(tree[2], store)
    if kind == "∨":
        return holds(tree[1], store) or holds(tree[2], store)
    left, right = number(tree[1], store), number(tree[2], store)
    return {"=": left == right, "!=": left != right, "<": left < right, "<=": left <= right, ">": left > right, ">=": left >= right}[kind]


def execute(tree: Tree, store: Store) -> None:
    kind = tree[0]
    if kind == ":=":
        store[tree[1]] = number(tree[2], store)
    elif kind == ";":
        execute(tree[1], store)
        execute(tree[2], store)
    elif kind == "if":
        execute(tree[2] if holds(tree[1], store) else tree[3], store)
    elif kind == "while":
        while holds(tree[1], store):
            execute(tree[2], store)
    elif kind == "repeat":
        execute(tree[1], store)
        while not holds(tree[2], store):
            execute(tree[1], store)
    elif kind == "abort":
        raise Stuck


def step(tree: Tree, store: Store) -> Tree:
    kind = tree[0]
    if kind == ":=":
        store[tree[1]] = number(tree[2], store)
        return ("skip",)
    if kind == ";":
        return tree[2] if tree[1] == ("skip",) else (";", step(tree[1], store), tree[2])
    if kind == "if":
        return tree[2] if holds(tree[1], store) else tree[3]
    return (";", tree[2], tree) if holds(tree[1], store) else ("skip",)


def show(tree: Tree) -> str:
    kind = tree[0]
    if len(tree) == 1:
        return kind
    if kind in ("number", "variable"):
        return str(tree[1])
    if kind == "¬":
        return "¬" + show(tree[1])
    if kind == ":=":
        return tree[1] + " := " + show(tree[2])
    if kind == ";":
        return show(tree[1]) + "; " + show(tree[2])
    if kind == "if":
        return "if " + show(tree[1]) + " then { " + show(tree[2]) + " } else { " + show(tree[3]) + " }"
    if kind == "while":
        return "while " + show(tree[1]) + " do { " + show(tree[2]) + " }"
    return "(" + show(tree[1]) + kind + show(tree[2]) + ")"


def show_store(store: Store) -> str:
    return "{" + ", ".join(name + " → " + str(store[name]) for name in sorted(store)) + "}"


def answer(assignment: str, text: str) -> str:
    parser = Parser(text)
    store: Store = {}
    program = parser.sequence()
    parser.expect("<end>")
    if assignment == "cse210a-hw4":
        lines: list[str] = []
        while program != ("skip",) and len(lines) < 10000:
            program = step(program, store)
            lines.append("⇒ " + show(program) + ", " + show_store(store))
        return "\n".join(lines)
    try:
        execute(program, store)
    except Stuck:
        return json.dumps({"outcome": "stuck"})
    return json.dumps({"store": store}) if assignment == "imp" else show_store(store)
