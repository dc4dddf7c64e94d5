"""Names for the array types used throughout."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Bools: TypeAlias = NDArray[np.bool_]
Rows: TypeAlias = int | np.integer[Any] | slice | Ints | Bools

Element = TypeVar("Element", bound=np.generic)


def frozen_copy(array: NDArray[Element]) -> NDArray[Element]:
    copy = np.array(array)
    copy.flags.writeable = False
    return copy
