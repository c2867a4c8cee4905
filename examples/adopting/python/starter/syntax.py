"""The syntax trees of homework 1. Do not change this file."""

from collections import namedtuple

Num = namedtuple("Num", "value")
Var = namedtuple("Var", "name")
Add = namedtuple("Add", "left right")
Less = namedtuple("Less", "left right")
Assign = namedtuple("Assign", "name value")
Block = namedtuple("Block", "statements")
If = namedtuple("If", "test then otherwise")
While = namedtuple("While", "test body")
Times = namedtuple("Times", "count body")
