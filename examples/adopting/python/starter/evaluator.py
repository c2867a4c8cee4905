"""Homework 1. `Times` runs its body so many times; the count is evaluated once."""


def execute(statement: tuple, store: dict[str, int]) -> None:
    """Changes the store as the statement says. A variable that is not in it is 0."""
    raise NotImplementedError
