"""Exceptions and warnings. Each message names the file or the setting, and the cause."""

from __future__ import annotations

import inspect
import warnings
from typing import Iterable


class Error(Exception):
    """The base of Tutti's own exceptions."""


class BankError(Error):
    """A bank cannot be read."""


class SongError(Error):
    """A song cannot be read, or cannot be rendered as asked."""


class SongTooLongError(SongError):
    """A render would last longer than its `max_length`."""


class SettingError(Error, ValueError):
    """There is no such setting, or it cannot take that value."""


class WriteError(Error):
    """A file cannot be written. An earlier one is left as it was."""


class RepairWarning(UserWarning):
    """A bank or a song is imperfect, and plays all the same."""


def warn(lines: Iterable[str]) -> None:
    """Issues each line as a warning about the nearest caller outside this package."""
    for line in lines:
        level = 1
        frame = inspect.currentframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
            level += 1
        warnings.warn(line, RepairWarning, stacklevel=level)
