"""Songs to arrays, to files and to labels."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterator, Literal, Mapping, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._bank import Font, StrPath, path_bytes
from ._errors import warn
from ._job import FileOptions, Options, job_for
from ._song import Song, SongSource

if TYPE_CHECKING:
    from typing_extensions import Unpack

Sound = NDArray[np.float32]
Stems = dict[int, Sound]

# The layout of tutti_note.
_NOTE = np.dtype(
    [(name, np.int64) for name in ("onset", "release", "end")]
    + [(name, np.int32) for name in ("key", "velocity", "channel", "program")]
    + [("drum", np.bool_)],
    align=True,
)
assert _NOTE.itemsize == _native.note_bytes


class Summary(NamedTuple):
    """Of a file that was written. The peak is that of the mix before limiting, with full scale at 1."""

    frames: int
    seconds: float
    peak: float


class _Reader:
    """A job's stream, and the arrays that suit it."""

    def __init__(self, song: SongSource, font: Font, options: Mapping[str, Any]) -> None:
        self.stream = job_for(Song(song, options["rate"])._native, font, options).open()
        self._channels = self.stream.channels
        self._sides = () if options["mono"] else (2,)

    def empty(self, frames: int) -> list[Sound]:
        return [np.empty((frames, *self._sides), np.float32) for _ in self._channels or [0]]

    def resize(self, arrays: list[Sound], frames: int) -> None:
        for array in arrays:
            array.resize((frames, *self._sides), refcheck=False)

    def result(self, arrays: list[Sound]) -> Sound | Stems:
        warn(self.stream.take_warnings())
        return dict(zip(self._channels, arrays)) if self._channels else arrays[0]

    def blocks(self, frames: int) -> Iterator[Sound | Stems]:
        count = frames
        while count == frames:
            arrays = self.empty(frames)
            count = self.stream.read(arrays, frames)
            self.resize(arrays, count)
            block = self.result(arrays)
            if count > 0:
                yield block


@overload
def render(
    song: SongSource,
    font: Font = ...,
    rate: float = ...,
    mono: bool = ...,
    *,
    stems: Literal[False] = ...,
    **options: Unpack[Options],
) -> Sound:
    ...


@overload
def render(
    song: SongSource,
    font: Font = ...,
    rate: float = ...,
    mono: bool = ...,
    *,
    stems: Literal[True],
    **options: Unpack[Options],
) -> Stems:
    ...


def render(
    song: SongSource,
    font: Font = None,
    rate: float = 44100,
    mono: bool = False,
    *,
    stems: bool = False,
    **options: Unpack[Options],
) -> Sound | Stems:
    """The samples of `tutti render --format float`: float32 of shape (frames, 2), or (frames,) for mono.

    `song` is anything that tutti.Song takes. `font` is a path, a tutti.Bank, or a list of them in which later
    ones win; by default it is the system's General MIDI bank. With `stems` the result is a dict with an array
    for each channel that has notes, counted from 0.

    The options are those of the command line, with times in seconds: start, duration, loops, loop_points,
    fade, tail, normalize, loudness (LUFS), max_length, allow_long, gain, interpolation, cores, scale, keymap,
    and settings, a dict of any others by name.

    It releases the GIL. Raises SongError, BankError, SettingError or ValueError, and warns of repairs.
    """
    reader = _Reader(song, font, {"rate": rate, "mono": mono, "stems": stems, **options})
    # The tail's length shows only at its end. Room that stays untouched costs nothing, and growing a copy.
    step = int(5 * rate) + 1 + reader.stream.frames // 4
    room = reader.stream.frames + (step if options.get("duration") is None else 1)
    arrays = reader.empty(room)
    filled = reader.stream.read(arrays, room)
    while filled == room:
        room += step
        reader.resize(arrays, room)
        filled += reader.stream.read([array[filled:] for array in arrays], step)
    reader.resize(arrays, filled)
    return reader.result(arrays)


@overload
def blocks(
    song: SongSource,
    font: Font = ...,
    rate: float = ...,
    mono: bool = ...,
    *,
    frames: int = ...,
    stems: Literal[False] = ...,
    **options: Unpack[Options],
) -> Iterator[Sound]:
    ...


@overload
def blocks(
    song: SongSource,
    font: Font = ...,
    rate: float = ...,
    mono: bool = ...,
    *,
    frames: int = ...,
    stems: Literal[True],
    **options: Unpack[Options],
) -> Iterator[Stems]:
    ...


def blocks(
    song: SongSource,
    font: Font = None,
    rate: float = 44100,
    mono: bool = False,
    *,
    frames: int = 65536,
    stems: bool = False,
    **options: Unpack[Options],
) -> Iterator[Sound | Stems]:
    """What render() returns, in new arrays of that many frames, of which the last may be shorter.

    Memory does not grow with the song's length.
    """
    if frames < 1:
        raise ValueError(f"frames cannot be {frames}: a block has at least one")
    return _Reader(song, font, {"rate": rate, "mono": mono, "stems": stems, **options}).blocks(frames)


def write(song: SongSource, path: StrPath, font: Font = None, **options: Unpack[FileOptions]) -> Summary:
    """Writes the file that `tutti render` would, of the type that its extension names.

    Besides render()'s options it takes type, format (s16 by default, s24, s32 or float), quality (0 to 1, for
    Ogg, Opus and MP3) and labels, which writes notes() as NAME.notes.csv. An earlier file is replaced only
    once the new one is complete. Raises WriteError too.
    """
    job = job_for(Song(song, options.get("rate") or 44100)._native, font, options, to_file=True)
    frames, seconds, peak, warnings = job.write(path_bytes(path))
    warn(warnings)
    return Summary(frames, seconds, peak)


def notes(song: SongSource, rate: float = 44100, **options: Unpack[Options]) -> NDArray[np.void]:
    """The notes that render() plays with the same rate and options, in order of onset. It needs no bank.

    It is a structured array. `onset`, `release` (the key goes up) and `end` (no pedal holds it either) are
    frames of the render. The other fields are `key`, `velocity`, `channel` (from 0), `program` and `drum`.
    """
    data = job_for(Song(song, rate)._native, [], {"rate": rate, **options}).notes()
    return np.frombuffer(data, _NOTE).astype(np.dtype([(name, _NOTE[name]) for name in _NOTE.names or ()]))
