"""The checker for the course's exercises. The files beside this one hold the answers."""

import re
import reprlib
from importlib import import_module
from typing import Any

from chaoslib.exercises._judging import Exercise, judge

__all__ = ["check"]


def check(number: str, answer: Any = ...) -> None:
    """Say whether `answer` solves the exercise, such as "2.1", and if not, what went wrong."""
    label = str(number).strip() if isinstance(number, str | int | float) else reprlib.repr(number)
    lesson = re.match(r"(?i)(?:exercise\s*)?0?([0-9])(?:[.,]([0-9]+)$|\b)", label)
    if lesson is None:
        print(f'There is no exercise {label!r}. Give its number first, as in check("2.1", answer).')
        return
    exercises, name = _exercises(int(lesson[1])), f"{lesson[1]}.{lesson[2]}"
    if name not in exercises:
        print(f"There is no exercise {label!r}. Lesson 0{lesson[1]} has {', '.join(exercises)}.")
        return
    print(f"Exercise {name}: {judge(exercises[name], answer)}")


def _exercises(lesson: int) -> dict[str, Exercise]:
    found: dict[str, Exercise] = import_module(f"{__name__}._lesson{lesson:02}").EXERCISES
    return found
