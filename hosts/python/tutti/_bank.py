"""Banks, each of which a process reads once."""

from __future__ import annotations

import os
import threading
import weakref
from collections import deque
from typing import NamedTuple, Sequence, Union

from . import _native
from ._errors import BankError, warn

StrPath = Union[str, "os.PathLike[str]"]
Font = Union[StrPath, "Bank", Sequence[Union[StrPath, "Bank"]], None]


def path_bytes(path: StrPath) -> bytes:
    """The path as the engine takes it."""
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError(f"{path!r} has a null byte in it")
    return encoded


class _Files:
    """The banks that are open, by the version of their file."""

    def __init__(self) -> None:
        self._open: weakref.WeakValueDictionary[object, _native.Bank] = weakref.WeakValueDictionary()
        self._recent: deque[_native.Bank] = deque(maxlen=8)
        self._system_path: str | None = None
        self.renew_locks()

    def renew_locks(self) -> None:
        """After a fork, the thread that held one is gone."""
        self._lock = threading.Lock()
        self._reading = threading.Lock()

    def get(self, path: str | None) -> _native.Bank:
        """None is the system's General MIDI bank."""
        bank = self._find(path)
        if bank is not None:
            return bank
        # Only one reads at a time, so that threads which want the same file share it.
        with self._reading:
            bank = self._find(path)
            if bank is not None:
                return bank
            version = self._version(path)
            bank = _native.Bank(None if path is None else path_bytes(path))
            with self._lock:
                self._system_path = bank.source if path is None else self._system_path
                self._open[version or self._version(path)] = bank
        warn(bank.warnings)
        return bank

    def keep(self, bank: _native.Bank) -> None:
        """Keeps it open for the next call, although nobody may hold it until then."""
        with self._lock:
            if bank in self._recent:
                self._recent.remove(bank)
            self._recent.append(bank)

    def _version(self, path: str | None) -> object:
        path = self._system_path if path is None else path
        try:
            status = None if path is None else os.stat(path)
        except OSError:
            status = None  # reading it says what is wrong
        return status and (path, status.st_ino, status.st_size, status.st_mtime_ns)

    def _find(self, path: str | None) -> _native.Bank | None:
        version = self._version(path)
        with self._lock:
            return None if version is None else self._open.get(version)


_files = _Files()
os.register_at_fork(after_in_child=_files.renew_locks)


class Preset(NamedTuple):
    """One sound of a bank. Drum kits are in bank 128."""

    bank: int
    program: int
    name: str


class Bank:
    """An SF2, SF3, DLS or SFZ bank, wholly in memory.

    Threads can share it, and so can processes that are forked after it is opened. It is pickled as its path,
    and read once in each process that unpickles it. Without a path it is the system's General MIDI bank.
    `offset` is added to its bank numbers. Raises BankError.
    """

    def __init__(self, path: StrPath | None = None, offset: int = 0) -> None:
        self._native = _files.get(None if path is None else os.path.abspath(path))
        self._offset = offset

    def __getstate__(self) -> tuple[str, int]:
        return self.path, self.offset

    def __setstate__(self, state: tuple[str, int]) -> None:
        self._native = _files.get(state[0])
        self._offset = state[1]
        _files.keep(self._native)

    def __repr__(self) -> str:
        return f"tutti.Bank({self.path!r}, offset={self.offset})"

    @property
    def path(self) -> str:
        """The file that it was read from, as an absolute path."""
        return self._native.source

    @property
    def offset(self) -> int:
        """What is added to its bank numbers."""
        return self._offset

    @property
    def title(self) -> str:
        """The bank's own name."""
        return self._native.title

    @property
    def presets(self) -> list[Preset]:
        """By bank and program, with the offset."""
        return [Preset(bank + self.offset, program, name) for bank, program, name in self._native.presets]


def listed(font: Font) -> list[StrPath | Bank | None]:
    """From the bottom of the stack up. None is the system's bank."""
    return [font] if font is None or isinstance(font, (str, bytes, os.PathLike, Bank)) else list(font)


def opened(path: StrPath | None, offset: int = 0) -> Bank:
    """A bank that only a call names, and that the next call will probably name again."""
    bank = Bank(path, offset)
    _files.keep(bank._native)
    return bank


def stack_for(font: Font, default: StrPath | None, optional: bool = False) -> list[tuple[_native.Bank, int]]:
    """`default` takes the place of the system's bank. With `optional`, a system without one is no error."""
    try:
        banks = [
            each if isinstance(each, Bank) else opened(default if each is None else each)
            for each in listed(font)
        ]
    except BankError:
        if optional and font is None and default is None:
            return []
        raise
    return [(bank._native, bank.offset) for bank in banks]
