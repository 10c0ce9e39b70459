"""A tree of songs, rendered on a cluster."""

from __future__ import annotations

import contextlib
import itertools
import os
import queue
import re
import sys
from concurrent.futures import Executor, Future
from os.path import abspath
from typing import TYPE_CHECKING, Any, Callable, Generator, Mapping, Optional, Sequence

from ._bank import Bank, Font, StrPath, listed, opened, path_bytes
from ._errors import SongError, SongTooLongError, WriteError
from ._job import FileOptions, job_for
from ._report import Line, Report
from ._song import read

if TYPE_CHECKING:
    from typing_extensions import Unpack

Progress = Callable[[int, int, Line], object]
_FontFiles = Optional[list[tuple[str, int]]]

# Enough to keep a large cluster busy, and few enough for its scheduler.
_MOST_SUBMITTED = 4096


def _render_one(song: str, output: str, fonts: _FontFiles, options: Mapping[str, Any]) -> Line:
    """On a worker. It may run twice, and then writes the same files again."""
    try:
        native = read(song, 0)
        font = None if fonts is None else [opened(*each) for each in fonts]
        job = job_for(native, font, options, to_file=True)
        try:
            os.makedirs(os.path.dirname(output), exist_ok=True)
        except OSError as error:
            raise WriteError(f"cannot write {output}: {error.strerror}") from None
        _, seconds, peak, warnings = job.write(path_bytes(output))
        return {
            "status": "rendered",
            "seconds": seconds,
            "peak": peak,
            "warnings": native.warnings + warnings,
        }
    except (SongError, WriteError) as error:
        return {
            "status": "too long" if isinstance(error, SongTooLongError) else "failed",
            "error": str(error),
        }


def _size_of(path: str) -> int:
    return os.path.getsize(path) if os.path.isfile(path) else 0


def _outcomes(
    executor: Executor, tasks: list[tuple[str, str]], *arguments: Any
) -> Generator[Line, None, None]:
    """In the order of finishing. The largest start first, so that no worker is left with one at the end."""
    waiting = sorted(tasks, key=lambda task: _size_of(task[0]))
    running: dict[Future[Line], tuple[str, str]] = {}
    finished: queue.SimpleQueue[Future[Line]] = queue.SimpleQueue()
    try:
        while waiting or running:
            while waiting and len(running) < _MOST_SUBMITTED:
                song, output = waiting.pop()
                future = executor.submit(_render_one, abspath(song), abspath(output), *arguments)
                running[future] = song, output
                future.add_done_callback(finished.put)
            future = finished.get()
            song, output = running.pop(future)
            try:
                outcome = future.result()
            except Exception as error:
                # Any other is no fault of one song.
                if type(error).__name__ not in ("KilledWorker", "MemoryError"):
                    raise
                outcome = {"status": "failed", "error": f"{song}: its worker died or ran out of memory"}
            yield {"song": song, "output": output, **outcome}
    finally:
        for future in running:
            future.cancel()


def _remove_leftovers(outputs: Sequence[str]) -> None:
    """A killed worker leaves a hidden file where there are no files without names, as over a network."""
    stems = {os.path.splitext(abspath(output))[0] for output in outputs}
    for folder in {os.path.dirname(stem) for stem in stems}:
        with contextlib.suppress(OSError):
            for name in os.listdir(folder):
                found = re.fullmatch(r"\.tutti-\d+-((.*?)(-ch\d+)?)(\.notes)?\.\w+", name)
                if found and stems & {os.path.join(folder, found[1]), os.path.join(folder, found[2])}:
                    os.remove(os.path.join(folder, name))


def _print_progress(done: int, total: int, line: Line) -> None:
    if "error" in line:
        print(f"\r\033[K{line['error']}", file=sys.stderr)
    print(f"\r{done} of {total} songs", end="\n" if done == total else "", file=sys.stderr, flush=True)


def render_tree(
    client: Any,
    songs: StrPath | Sequence[StrPath],
    output: StrPath,
    font: Font = None,
    *,
    report: StrPath | None = None,
    resume: bool = True,
    progress: Progress | None = None,
    **options: Unpack[FileOptions],
) -> list[Line]:
    """Renders songs, and the trees of songs in folders, into `output` as `tutti render` does.

    `client` is a dask.distributed.Client, or any concurrent.futures.Executor. The workers need Tutti, and the
    same paths to the songs, the banks and the output. Each worker reads the banks once. The options are those
    of write().

    With `resume`, songs whose files are there are left alone. `progress` is called with the songs done, their
    total and each one's line; without it, a terminal shows a count. `report` is a file for the lines, as
    JSON.

    Returns the lines, which are dicts as in `tutti render --report`. A song that fails has its error there,
    and the rest go on. A bank or an option that is at fault raises.
    """
    inputs = [songs] if isinstance(songs, (str, os.PathLike)) else songs
    planned = job_for(None, [], options, to_file=True).find_songs(
        [path_bytes(each) for each in inputs], path_bytes(output)
    )
    fonts = (
        None
        if font is None
        else [
            (each.path, each.offset) if isinstance(each, Bank) else (abspath(each or ""), 0)
            for each in listed(font)
        ]
    )
    sent: dict[str, Any] = dict(options)
    sent.update({name: abspath(sent[name]) for name in ("scale", "keymap") if sent.get(name)})
    executor = client.get_executor(pure=False) if hasattr(client, "get_executor") else client
    if progress is None and sys.stderr is not None and sys.stderr.isatty():
        progress = _print_progress

    with contextlib.closing(Report(report, resume)) as lines:
        tasks = [(song, file) for song, file, written in planned if not (resume and written)]
        kept = (lines.existing(song, file) for song, file, written in planned if resume and written)
        with contextlib.closing(_outcomes(executor, tasks, fonts, sent)) as outcomes:
            for done, line in enumerate(itertools.chain(kept, map(lines.add, outcomes)), 1):
                if progress is not None:
                    progress(done, len(planned), line)
        _remove_leftovers([file for _, file, _ in planned])
        return lines.conclude([(song, file) for song, file, _ in planned])
