"""Every program that one small change to a Python file's syntax tree gives. No change is chosen by hand."""

import ast
import copy
import random
from collections.abc import Iterator

OPERATORS: list[list[type]] = [
    [ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod],
    [ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq],
    [ast.In, ast.NotIn],
    [ast.And, ast.Or],
]


def other_operators(operator: ast.AST) -> list[ast.AST]:
    """Its two neighbours in its family."""
    for family in (family for family in OPERATORS if type(operator) in family):
        index = family.index(type(operator))
        return [kind() for kind in dict.fromkeys([family[index - 1], family[(index + 1) % len(family)]])]
    return []


def changed(node: ast.AST, **fields: object) -> ast.AST:
    other = copy.copy(node)
    for name, value in fields.items():
        setattr(other, name, value)
    return other


def changes(node: ast.AST, rules: list[str], variables: list[str]) -> Iterator[ast.AST]:
    """`rules` are the parser's methods, and `variables` those of the function that the node is in."""
    match node:
        case ast.BinOp() | ast.BoolOp() | ast.AugAssign():
            yield from (changed(node, op=other) for other in other_operators(node.op))
        case ast.Compare():
            yield from (changed(node, ops=[other]) for other in other_operators(node.ops[0]))
        case ast.UnaryOp():
            yield node.operand
        case ast.Constant(value=bool()):
            yield ast.Constant(not node.value)
        case ast.Constant(value=int()):
            yield from (ast.Constant(node.value + step) for step in (-1, 1))
        case ast.Constant(value=str()):
            yield ast.Constant(node.value[1:] + "?")
        case ast.Attribute() if node.attr in rules:
            yield from (changed(node, attr=rule) for rule in rules if abs(rules.index(rule) - rules.index(node.attr)) == 1)
        case ast.Name(ctx=ast.Load()) if node.id in variables:
            yield from (changed(node, id=name) for name in variables if abs(variables.index(name) - variables.index(node.id)) == 1)
        case ast.Tuple(ctx=ast.Load()) if len(node.elts) > 1:
            yield changed(node, elts=[*node.elts[:-2], node.elts[-1], node.elts[-2]])
        case ast.While():
            yield ast.If(node.test, node.body, [])
    match node:
        case ast.If() | ast.IfExp():
            yield from (changed(node, test=ast.Constant(truth)) for truth in (True, False))
        case ast.BoolOp():
            yield from node.values
        case ast.Expr(value=ast.Call()) | ast.Assign() | ast.AugAssign() | ast.Raise():
            yield ast.Pass()


def children(node: ast.AST) -> Iterator[tuple[ast.AST, str, int | None, ast.AST]]:
    """Each node below this one, with its parent and its place there. Annotations do not run."""
    for field, value in ast.iter_fields(node):
        parts = enumerate(value) if isinstance(value, list) else [(None, value)]
        for index, part in parts:
            if isinstance(part, ast.AST) and field not in ("annotation", "returns", "args" if isinstance(node, ast.FunctionDef) else ""):
                yield node, field, index, part
                yield from children(part)


def mutants(source: str, lines: set[int], share: float) -> list[tuple[str, object]]:
    """A description and the compiled code of a seeded share of the mutants that change one of these lines."""
    chance = random.Random(1)
    module = ast.parse(source)
    functions = [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]
    rules = [node.name for node in functions if len(node.args.args) == 1 and ast.unparse(node.returns) == "Tree"]
    found: list[tuple[str, object]] = []
    for function in functions:
        assigned = [node.id for node in ast.walk(function) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
        variables = list(dict.fromkeys([argument.arg for argument in function.args.args if argument.arg != "self"] + assigned))
        for parent, field, index, node in list(children(function)):

            def put(part: ast.AST) -> None:
                setattr(parent, field, part) if index is None else getattr(parent, field).__setitem__(index, part)

            for other in changes(node, rules, variables) if getattr(node, "lineno", 0) in lines else []:
                if chance.random() >= share:
                    continue
                put(ast.fix_missing_locations(ast.copy_location(other, node)))
                before, after = (ast.unparse(part).split("\n")[0] for part in (node, other))
                found.append((f"line {node.lineno}: `{before}` to `{after}`", compile(module, "mutant.py", "exec")))
                put(node)
    return found
