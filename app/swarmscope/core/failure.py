"""An exception in plain words."""

from swarmscope.core.checks import InputError


def describe_failure(error: BaseException) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory; try a smaller population or dimension"
    return f"{error} ({type(error).__name__})" if str(error) else type(error).__name__
