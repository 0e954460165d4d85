"""Descriptions of an explorer's controls, and the widgets that they become."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any

import ipywidgets as widgets


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`, starting at `value`; whole if `step` is an int.

    With `log`, `step` is in powers of ten. With `step_with`, the name of another control, the
    step stays between a hundredth and a tenth of that control's value, as panning a zoom needs.
    """

    label: str
    low: float
    high: float
    value: float
    _: KW_ONLY
    step: float | None = None
    log: bool = False
    step_with: str | None = None

    def __post_init__(self) -> None:
        if not (self.low <= self.value <= self.high and self.low < self.high):
            raise ValueError(f"Slider {self.label!r} needs low < high, and a value between them.")
        if self.log and self.low <= 0:
            raise ValueError(f"Slider {self.label!r} is logarithmic, so low must be above 0.")


@dataclass(frozen=True)
class TextBox:
    """A line of text, applied when the reader presses Enter."""

    label: str
    value: str


def round_step(span: float) -> float:
    return 10.0 ** math.floor(math.log10(span / 10) + 1e-9)


def build(control: Slider | TextBox) -> Any:
    wide = isinstance(control, TextBox) and len(control.value) > 20
    shared = {
        "description": control.label,
        "value": control.value,
        "style": {"description_width": "96px"},
        "layout": {"width": "784px" if wide else "390px", "max_width": "98%"},
    }
    if isinstance(control, TextBox):
        return widgets.Text(continuous_update=False, **shared)
    if control.log:
        ends = {"min": math.log10(control.low), "max": math.log10(control.high)}
        return widgets.FloatLogSlider(step=control.step or 0.25, **ends, **shared)
    step = control.step or round_step((control.high - control.low) / 10)
    ends = {"min": control.low, "max": control.high, "step": step}
    if isinstance(step, int):
        return widgets.IntSlider(**ends, **shared)
    return widgets.FloatSlider(readout_format=".9", **ends, **shared)
