"""The report of a batch, in the format of `tutti render --report`."""

from __future__ import annotations

import codecs
import contextlib
import json
import os
import uuid
from typing import Any, Iterator, Sequence

from ._bank import StrPath
from ._errors import WriteError

Line = dict[str, Any]


class Report:
    """Each line is written as soon as it is known, so a batch that is killed loses none."""

    def __init__(self, path: StrPath | None, resume: bool) -> None:
        """With `resume`, the file's lines still count for the songs that are not rendered again."""
        self._path = None if path is None else os.path.realpath(path)
        self._lines: dict[tuple[str, str], Line] = {}
        self._file = None
        if self._path is None:
            return
        with self._errors_named():
            earlier = self._read() if os.path.isfile(self._path) else b""
            if earlier and not earlier.startswith(b'{"song": '[: len(earlier)]):
                raise WriteError(f"cannot write {self._path}: it holds something other than a report")
            for text in earlier.splitlines() if resume else ():
                with contextlib.suppress(ValueError, KeyError, TypeError):  # a line that a kill has cut
                    line = json.loads(text)
                    self._lines[line["song"], line["output"]] = line
            self._file = open(self._path, "a" if resume else "w", encoding="ascii", buffering=1)
            self._file.write("\n" if resume and earlier and not earlier.endswith(b"\n") else "")

    def _read(self) -> bytes:
        with open(self._path or "", "rb") as file:
            return file.read().removeprefix(codecs.BOM_UTF8)

    @contextlib.contextmanager
    def _errors_named(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise WriteError(f"cannot write {self._path}: {error.strerror}") from None

    def add(self, line: Line) -> Line:
        """Returns it."""
        self._lines[line["song"], line["output"]] = line
        if self._file is not None:
            with self._errors_named():
                self._file.write(json.dumps(line) + "\n")
        return line

    def existing(self, song: str, output: str) -> Line:
        """The line for a song whose files are there already."""
        earlier = self._lines.get((song, output), {})
        return (
            earlier
            if earlier.get("status") == "rendered"
            else self.add({"song": song, "output": output, "status": "exists"})
        )

    def conclude(self, tasks: Sequence[tuple[str, str]]) -> list[Line]:
        """Leaves a file with just the last line of each of these, in their order, and returns them."""
        lines = [self._lines[task] for task in tasks]
        if self._path is not None and os.path.isfile(self._path):
            whole = f"{self._path}.{uuid.uuid4().hex}"
            try:
                with self._errors_named():
                    with open(whole, "x", encoding="ascii") as file:
                        file.writelines(json.dumps(line) + "\n" for line in lines)
                    os.replace(whole, self._path)
            finally:
                with contextlib.suppress(OSError):
                    os.remove(whole)
        return lines

    def close(self) -> None:
        if self._file is not None:
            with contextlib.suppress(OSError):  # add() has told of it
                self._file.close()
