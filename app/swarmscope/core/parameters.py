"""An algorithm's parameters: the one place for each default, range and help text."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np

from swarmscope.core.checks import (
    MAX_POPULATION,
    InputError,
    known_name,
    real_number,
    whole_number,
)

Value: TypeAlias = bool | int | float
Number = TypeVar("Number", int, float)


@dataclass(frozen=True)
class Declaration:
    """What the form, the command line and the docs know about one parameter."""

    default: Value  # its type is the parameter's type
    low: float
    high: float
    help: str
    logarithmic: bool = False  # how a slider spaces the range
    slider_high: float | None = None  # where a slider ends, if short of `high`
    needs_restart: bool = False  # it is read only when a run starts

    def checked(self, name: str, value: object) -> Value:
        if isinstance(self.default, bool):
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{name} must be true or false, not {value!r}")
            return bool(value)
        if isinstance(self.default, int):
            return whole_number(name, value, int(self.low), int(self.high))
        return real_number(name, value, self.low, self.high)


def _field(declaration: Declaration) -> Any:
    return dataclasses.field(default=declaration.default, metadata={"declaration": declaration})


def parameter(
    default: Number,
    low: float,
    high: float,
    help: str,
    *,
    logarithmic: bool = False,
    needs_restart: bool = False,
) -> Number:
    """A number between `low` and `high`; a whole number if `default` is an int."""
    return _field(Declaration(default, low, high, help, logarithmic, needs_restart=needs_restart))


def switch(default: bool, help: str) -> bool:
    """An option that is on or off."""
    return _field(Declaration(default, 0, 1, help))


def population_size(default: int, minimum: int, help: str) -> int:
    """The `population` parameter, which every algorithm has."""
    return _field(
        Declaration(default, minimum, MAX_POPULATION, help, True, 500, needs_restart=True)
    )


@dataclass(frozen=True)
class Parameters:
    """An algorithm's settings. Subclass it as a frozen dataclass of `parameter(...)` fields."""

    population: int = population_size(30, 1, "Number of agents.")

    def __post_init__(self) -> None:
        for name, declaration in self.declarations().items():
            object.__setattr__(self, name, declaration.checked(name, getattr(self, name)))

    @classmethod
    def declarations(cls) -> dict[str, Declaration]:
        return {field.name: field.metadata["declaration"] for field in dataclasses.fields(cls)}

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Self:
        for name in values:
            known_name("parameter", name, cls.declarations())
        return cls(**values)

    def as_dict(self) -> dict[str, Value]:
        return dataclasses.asdict(self)
