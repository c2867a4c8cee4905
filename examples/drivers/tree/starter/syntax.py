"""The syntax trees of While. Do not change this file."""

from collections import namedtuple

Constant = namedtuple("Constant", "value")
Variable = namedtuple("Variable", "name")
Operation = namedtuple("Operation", "symbol left right")
Not = namedtuple("Not", "condition")

Assign = namedtuple("Assign", "name source")
Skip = namedtuple("Skip", "")
Seq = namedtuple("Seq", "first rest")
If = namedtuple("If", "condition yes no")
While = namedtuple("While", "condition body")
