"""Settings in words."""

from collections.abc import Mapping

from swarmscope.core.number_text import show_number
from swarmscope.core.parameters import Value
from swarmscope.gui.widgets.parameter_form import parameter_title


def show_value(value: Value) -> str:
    return ("on" if value else "off") if isinstance(value, bool) else show_number(value, 6)


def show_setting(values: Mapping[str, Value]) -> str:
    return ", ".join(
        f"{parameter_title(name).lower()} {show_value(value)}" for name, value in values.items()
    )
