"""Seeded random programs, to tell a mutant that behaves otherwise from one that does not."""

import random
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Language:
    names: list[str]
    arithmetic: str
    comparisons: str
    connectives: list[str]
    has_free_layout: bool = False
    has_values: bool = False
    has_closers: bool = False
    extras: bool = False


CSE210A = Language(["x", "y", "z", "B", "n1", "total"], "+ - *", "= <", ["¬", "∧", "∨"])
LANGUAGES: dict[str, Language] = {
    "cse210a-hw2": CSE210A,
    "cse210a-hw4": CSE210A,
    "imp": Language(CSE210A.names, "+ - * / %", "= != < <= > >=", ["!", "&&", "||"], has_free_layout=True, extras=True),
    "while": Language(["X", "Y", "n1"], "+ - * /", "< <= > >=", ["not", "and", "or"], has_free_layout=True, has_values=True),
    "cs252-hw3": Language(["X", "Y", "x"], "+ - * /", "< <= > >=", [], has_values=True, has_closers=True),
}


class Generator:
    def __init__(self, language: Language, seed: int) -> None:
        self.language = language
        self.random = random.Random(seed)

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def operand(self, text: str) -> str:
        is_compound = " " in text
        must = is_compound and (self.language.has_closers or any(word in text for word in (":=", "if", ";")))
        return f"( {text} )" if must or self.chance(0.4 if is_compound else 0.1) else text

    def number(self, depth: int) -> str:
        language = self.language
        if depth == 0 or self.chance(0.25):
            numerals = ["0", "1", "2", "3", "7", "10", "125"] + ([] if language.has_closers else ["-1", "-4"])
            return self.random.choice(language.names if self.chance(0.4) else numerals)
        if language.has_values and self.chance(0.25):
            return self.random.choice([self.assignment(depth - 1), self.branch(depth - 1, self.number), self.condition(0)])
        if language.extras and self.chance(0.1):
            return f"- ( {self.number(depth - 1)} )"
        left, right = (self.operand(self.number(depth - 1)) for _ in range(2))
        return f"{left} {self.random.choice(language.arithmetic.split())} {right}"

    def condition(self, depth: int) -> str:
        language = self.language
        if self.chance(0.25):
            return self.random.choice(["true", "false"])
        if language.has_values and self.chance(0.15):
            return f"( {self.random.choice(language.names)} := {self.condition(depth) if self.chance(0.8) else self.number(0)} )"
        if depth == 0 or not language.connectives or self.chance(0.3):
            left, right = (self.operand(self.number(min(depth, 1))) for _ in range(2))
            return f"{left} {self.random.choice(language.comparisons.split())} {right}"
        word = self.random.choice(language.connectives)
        left, right = self.condition(depth - 1), self.condition(depth - 1)
        if word == language.connectives[0]:
            return f"{word} {left}" if " " not in left else f"{word} ( {left} )"
        return f"{word} ( {left} ) ( {right} )" if language.has_values else f"{self.operand(left)} {word} {self.operand(right)}"

    def assignment(self, depth: int) -> str:
        return f"{self.random.choice(self.language.names)} := {self.number(depth)}"

    def body(self, text: str) -> str:
        if self.language.has_closers or (";" not in text and self.chance(0.7)):
            return text
        return f"( {text} )" if self.language.has_values else f"{{ {text} }}"

    def branch(self, depth: int, part: Callable[[int], str]) -> str:
        closer = " endif" if self.language.has_closers else ""
        return f"if {self.condition(2)} then {self.body(part(depth))} else {self.body(part(depth))}{closer}"

    def statement(self, depth: int) -> str:
        language, counter = self.language, "KLM"[depth]
        kind = self.random.choice(["assign", "other"] + (["if", "while", "seq"] if depth else []))
        if kind == "if":
            return self.branch(depth - 1, self.statement)
        if kind == "seq":
            return f"{self.body(self.statement(depth - 1))} ; {self.statement(depth - 1)}"
        if kind == "while":
            test = f"{counter} < {self.random.randrange(4)}"
            body = f"{self.statement(depth - 1)} ; {counter} := {counter} + 1"
            if language.extras and self.chance(0.3):
                return f"{counter} := 0 ; repeat {body} until {counter} > 1"
            if language.has_closers:
                return f"{counter} := 0 ; while {test} do {body} endwhile"
            return f"{counter} := 0 ; while ( {test} ) {'' if language.has_values else 'do '}{self.body(body)}"
        if kind == "other" and not language.has_values and self.chance(0.4):
            return "abort" if language.extras and self.chance(0.2) else "skip"
        return self.assignment(2)

    def program(self) -> str:
        start = [f"{name} := {self.random.randrange(5)}" for name in self.language.names[:3] if self.chance(0.85)]
        text = " ; ".join([*start, self.statement(2)])
        if self.language.has_free_layout and self.chance(0.2):
            return "".join(self.random.choice([" ", "\n", "\t", "  "]) if letter == " " else letter for letter in text)
        return text


def programs(assignment: str, count: int) -> list[str]:
    generator = Generator(LANGUAGES[assignment], seed=1)
    return [generator.program() for _ in range(count)]
