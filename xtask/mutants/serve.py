"""Runs mutants of an interpreter for one assignment. Each line of input is a request in JSON, and gets a line back."""

import gc
import json
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import FrameType

from mutate import mutants
from programs import LANGUAGES, programs

Run = dict[str, object]


class OutOfTime(BaseException):
    """No `except` of a mutant's may catch it."""


def ring(_signal: int, _frame: FrameType | None) -> None:
    raise OutOfTime


class Server:
    def __init__(self, assignment: str) -> None:
        self.assignment = assignment
        name = "expressions.py" if LANGUAGES[assignment].has_values else "statements.py"
        self.source = Path(__file__).with_name(name).read_text(encoding="utf-8")
        self.original = self.load(compile(self.source, "mutant.py", "exec"))
        self.mutants: list[Callable[[str, str], str]] = []
        self.inputs: list[str] = []
        self.right: dict[str, tuple[Run, float]] = {}

    def load(self, code: object) -> Callable[[str, str], str]:
        names: dict[str, object] = {}
        exec(code, names)
        return names["answer"]

    def run(self, answer: Callable[[str, str], str], text: str, seconds: float) -> Run:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            try:
                return {"end": "exited", "printed": str(answer(self.assignment, text))}
            finally:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except (OutOfTime, MemoryError):
            return {"end": "endless", "printed": ""}
        except Exception as error:
            place = error.__traceback__
            while place.tb_next:
                place = place.tb_next
            return {"end": "failed", "printed": f'  File "mutant.py", line {place.tb_lineno}\n{type(error).__name__}: {error}'}

    def rightly(self, text: str) -> tuple[Run, float]:
        """What the original does, and how long a mutant may take."""
        if text not in self.right:
            started = time.process_time()
            self.right[text] = (self.run(self.original, text, 20), 0.015 + 5 * (time.process_time() - started))
        return self.right[text]

    def random_programs(self, count: int) -> list[str]:
        return programs(self.assignment, count)

    def prepare(self, inputs: list[str], share: float) -> list[str]:
        """Mutates each line that one of the inputs reaches, keeps a share of the mutants, and describes them."""
        self.inputs = inputs
        lines: set[int] = set()

        def note(frame: FrameType, _event: str, _argument: object) -> object:
            if frame.f_code.co_filename == "mutant.py":
                lines.add(frame.f_lineno)
            return note

        for text in inputs:
            if self.rightly(text)[1] < 0.06:
                sys.settrace(note)
                self.run(self.original, text, 20)
                sys.settrace(None)
        found = mutants(self.source, lines, share)
        self.mutants = [self.load(code) for _, code in found]
        # A collection over all that code would look like a mutant that does not end.
        gc.freeze()
        return [description for description, _ in found]

    def plant(self, old: str, new: str) -> int:
        """Adds the mutant in which one text is replaced, and gives its number."""
        if self.source.count(old) != 1:
            raise ValueError(f"{old!r} is not in the interpreter exactly once")
        self.mutants.append(self.load(compile(self.source.replace(old, new), "mutant.py", "exec")))
        return len(self.mutants) - 1

    def ask(self, mutant: int | None, text: str) -> Run:
        right, seconds = self.rightly(text)
        return right if mutant is None else self.run(self.mutants[mutant], text, seconds)

    def next_difference(self, mutant: int, start: int) -> tuple[int, Run] | None:
        runs = ((index, self.ask(mutant, self.inputs[index])) for index in range(start, len(self.inputs)))
        return next(((index, run) for index, run in runs if run != self.rightly(self.inputs[index])[0]), None)


def main() -> None:
    signal.signal(signal.SIGVTALRM, ring)
    server = Server(sys.argv[1])
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        print(json.dumps(getattr(server, method)(*arguments)), flush=True)


if __name__ == "__main__":
    main()
