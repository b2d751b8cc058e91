"""What Stoa raises, and how it warns."""

import inspect
import warnings
from pathlib import Path


class Error(Exception):
    """The message is whole. The place is given as far as it is known; lines and columns count from 1."""

    file: str | None = None
    line: int | None = None
    column: int | None = None


class InputError(Error):
    """A file, a query or a fact is faulty, or cannot be read or written."""


class LockedError(InputError):
    """Another writer has the database open."""


class DamagedError(InputError):
    """The database's files are damaged."""


class UsageError(Error, ValueError):
    """The call cannot be made so."""


class ContradictionError(Error):
    """The facts contradict one another, and the call needs them not to."""


class LimitError(Error):
    """A limit was reached. Nothing was changed."""


class OutOfMemoryError(LimitError, MemoryError):
    """The work does not fit in the memory that it may use."""


class TimedOutError(LimitError, TimeoutError):
    """The call took longer than its timeout."""


class StoaWarning(UserWarning):
    """Something was read in doubt, left out, or not fully reasoned over."""


_BY_KIND: dict[int, type[Error]] = {1: InputError, 2: UsageError, 3: ContradictionError, 4: LimitError}
_BY_REASON: dict[str, type[Error]] = {
    "locked": LockedError,
    "damaged": DamagedError,
    "out_of_memory": OutOfMemoryError,
    "timed_out": TimedOutError,
}


def error_for(kind: int, reason: str, message: str, file: str, line: int, column: int) -> Error:
    """The extension calls this for each of the library's errors."""
    error = _BY_REASON.get(reason, _BY_KIND[kind])(message)
    error.file, error.line, error.column = file or None, line or None, column or None
    return error


def warn(message: str) -> None:
    """Warns at the nearest line that is outside this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level += 1
        frame = frame.f_back
    warnings.warn(message, StoaWarning, stacklevel=level)
