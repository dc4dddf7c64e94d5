"""Standard output and error that carry any text, and fail alike on every system."""

import errno
import io
import os
import sys
from typing import Any


class WindowsPipe(io.FileIO):
    """A stream that raises BrokenPipeError where Windows reports an invalid argument."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
            raise


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if not isinstance(stream, io.TextIOWrapper):
            continue
        if os.name == "nt" and stream is getattr(sys, f"__{name}__") and not stream.isatty():
            # Python would use a code page such as cp1252, which lacks most of Unicode.
            stream.flush()
            stream = io.TextIOWrapper(
                io.BufferedWriter(WindowsPipe(stream.fileno(), "w", closefd=False)),
                stream.encoding if os.environ.get("PYTHONIOENCODING") else "utf-8",
                line_buffering=stream.line_buffering or stream.write_through,
            )
            setattr(sys, name, stream)
        stream.reconfigure(errors="backslashreplace")  # not every console has Σ
