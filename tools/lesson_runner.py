"""Run a lesson's cells in this process, keeping its figures and explorers for inspection."""

import contextlib
import io
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from unittest import mock

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from chaoslib import explorers, plots


@dataclass
class Run:
    names: dict[str, Any] = field(default_factory=dict)
    figures: list[Figure] = field(default_factory=list)
    explorers: list[Any] = field(default_factory=list)
    printed: dict[str, str] = field(default_factory=dict)  # by cell id
    solutions: dict[str, str] = field(default_factory=dict)  # by exercise number


def cells(path: Path) -> list[dict[str, Any]]:
    """The cells of a notebook, each with its source as one string."""
    stored = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in stored]


def run_lesson(path: Path) -> Run:
    """Every exercise is answered with the folded solution in the cell below its stub."""
    run, lesson = Run(), cells(path)

    def keep_figure(alt: str) -> None:
        run.figures.append(plt.gcf())
        plt.close()

    with (
        mock.patch.object(plots, "show", keep_figure),
        mock.patch.object(explorers, "_replace_earlier", run.explorers.append),
        mock.patch.object(explorers, "display"),
    ):
        for i, cell in enumerate(lesson):
            if cell["cell_type"] != "code":
                continue
            source = cell["source"]
            if call := re.search(r'^check\("(\d\.\d+)".*', source, flags=re.MULTILINE):
                [solution] = re.findall(r"```python\n(.*?)```", lesson[i + 1]["source"], re.DOTALL)
                run.solutions[call[1]] = solution
                source = source.replace(call[0], solution + call[0])
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(compile(source, f"{path.name}, cell {i}", "exec"), run.names)
            run.printed[cell["id"]] = printed.getvalue()
    return run
