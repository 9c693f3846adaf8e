"""From a widget's table in settings.toml to its buttons, its sliders, and the settings that they need."""

import itertools
import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import ipywidgets as widgets

SETTINGS = Path(__file__).with_name("settings.toml")
Setting = tuple[str, ...]  # each control's value, as the reader sees it


def tables_of(lesson: str) -> list[dict[str, Any]]:
    return tomllib.loads(SETTINGS.read_text("utf-8")).get(lesson, [])


def value_of(control: Any) -> Any:
    """A dropdown goes by its labels, since its values may be any objects."""
    return control.label if isinstance(control, widgets.Dropdown) else control.value


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return value if isinstance(value, str) else f"{value:.4g}".replace("-", "−")


@dataclass
class Plan:
    controls: Mapping[str, Any]
    rows: list[dict[str, Any]] = field(default_factory=list)
    sliders: list[dict[str, Any]] = field(default_factory=list)
    values: dict[Setting, dict[str, Any]] = field(default_factory=dict)  # the opening setting comes first
    seeds: dict[Setting, int] = field(default_factory=dict)

    @classmethod
    def of(cls, controls: Mapping[str, Any], table: Mapping[str, Any]) -> "Plan":
        if unknown := table.keys() - {"buttons", "sliders", "afresh"}:
            raise ValueError(f"a widget's table holds buttons, sliders and afresh; got {', '.join(unknown)}")
        plan = cls(controls)
        plan._add({})
        for row in table.get("buttons", ()):
            plan._add_row(dict(row))
        if "sliders" in table:
            plan._add_sliders(table["sliders"])
        return plan

    def _add(self, changes: Mapping[str, Any], seeds: int = 1) -> Setting:
        for name, value in changes.items():
            if name not in self.controls:
                raise ValueError(f"there is no control {name!r}; choose from {', '.join(self.controls)}")
            if not _can_take(self.controls[name], value):
                raise ValueError(f"the control {name!r} cannot be set to {value!r}")
        values = {name: value_of(control) for name, control in self.controls.items()} | dict(changes)
        setting = tuple(map(shown, values.values()))
        self.values.setdefault(setting, values)
        self.seeds[setting] = max(seeds, self.seeds.get(setting, 1))
        return setting

    def _add_row(self, row: dict[str, Any]) -> None:
        """One button, or one for each value in the row's list."""
        seeds = row.pop("seeds", 1)
        varied = [name for name, value in row.items() if isinstance(value, list)]
        if len(varied) > 1:
            raise ValueError(f"a row of buttons varies one control; got lists for {' and '.join(varied)}")
        if not varied:
            setting = self._add(row, seeds)
            self.rows += [{"buttons": [[self._describe(row), setting]]}] if row else []
            return
        offered = {setting for each in self.rows for _, setting in each["buttons"]}
        [name] = varied
        values = row.pop(name)
        buttons = [[shown(value), self._add(row | {name: value}, seeds)] for value in values]
        label = self.controls[name].description + f" (with {self._describe(row)})" * bool(row)
        if not offered.issuperset(setting for _, setting in buttons):  # else it only adds seeds
            self.rows.append({"label": label, "buttons": buttons, "plays": name == "generation"})

    def _add_sliders(self, notches: Mapping[str, list[Any]]) -> None:
        for values in itertools.product(*notches.values()):
            self._add(dict(zip(notches, values, strict=True)))
        self.sliders = [
            {"notches": list(map(shown, notches.get(name, ()))), "menu": hasattr(control, "options")}
            for name, control in self.controls.items()
        ]
        for setting in self.values:
            for name, value, slider in zip(self.controls, setting, self.sliders, strict=True):
                if value not in slider["notches"]:
                    raise ValueError(f"the slider {name!r} needs a notch at {value}")

    def _describe(self, changes: Mapping[str, Any]) -> str:
        return ", ".join(f"{self.controls[name].description}: {shown(to)}" for name, to in changes.items())


def _can_take(control: Any, value: Any) -> bool:
    if isinstance(control, widgets.Dropdown):
        return value in [each[0] if isinstance(each, tuple) else str(each) for each in control.options]
    if isinstance(control, widgets.Checkbox):
        return isinstance(value, bool)
    if type(value) not in ((int,) if isinstance(control.value, int) else (int, float)):
        return False
    if isinstance(control, widgets.FloatLogSlider):
        return value > 0 and control.min <= math.log10(value) <= control.max
    return control.min <= value <= control.max
