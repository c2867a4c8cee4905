"""Homework 1: the big-step semantics of While."""


def execute(statement, store):
    """Changes the store as the statement says. A variable that is not in it is 0."""
    raise NotImplementedError
