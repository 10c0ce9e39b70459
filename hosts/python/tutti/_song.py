"""Songs, from all that may stand for one."""

from __future__ import annotations

import io
import os
from typing import Any, Protocol, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _native, _smf
from ._bank import StrPath, path_bytes
from ._errors import SongError, warn


class MidoFile(Protocol):
    """What is used of a mido.MidiFile."""

    tracks: Any

    def save(self, *, file: Any) -> None:
        ...


class PrettyMidi(Protocol):
    """What is used of a pretty_midi.PrettyMIDI."""

    instruments: Any


SongSource = Union[
    StrPath,
    bytes,
    bytearray,
    memoryview,
    MidoFile,
    PrettyMidi,
    NDArray[Any],
    Sequence[Sequence[float]],
    "Song",
]

_COLUMNS = ("onset", "end", "key", "velocity", "program", "drum")


def _from_pretty_midi(song: PrettyMidi) -> bytes:
    """Not by its own write(), which rounds the times and has only fifteen channels for instruments."""
    events = _smf.Events()
    channels = _smf.Channels()
    for instrument in song.instruments:
        channel = channels.take(bool(instrument.is_drum))
        events.instrument(channel, instrument.program, bool(instrument.is_drum))
        notes = [(note.start, note.end, note.pitch, note.velocity) for note in instrument.notes]
        changes = [(change.time, change.number, change.value) for change in instrument.control_changes]
        bends = [(bend.time, bend.pitch) for bend in instrument.pitch_bends]
        events.notes(channel, *np.reshape(notes, (-1, 4)).T)
        events.controllers(channel, *np.reshape(changes, (-1, 3)).T)
        events.bends(channel, *np.reshape(bends, (-1, 2)).T)
    return events.file()


def _columns_of(notes: NDArray[Any], rate: float) -> dict[str, NDArray[Any]]:
    """With the times in seconds."""
    if notes.dtype.names is None:
        notes = notes.reshape(0, 4) if notes.size == 0 else notes
        if notes.ndim != 2 or not 4 <= notes.shape[1] <= len(_COLUMNS):
            raise ValueError(f"its shape is {notes.shape}, and not (notes, 4), (notes, 5) or (notes, 6)")
        return dict(zip(_COLUMNS, notes.astype(np.float64).T))
    columns = {name: notes[name].ravel() for name in notes.dtype.names}
    for name in _COLUMNS[:4]:
        if name not in columns:
            raise ValueError(f"it has no field '{name}'")
    for name in _COLUMNS[:2]:
        columns[name] = columns[name] / (rate if columns[name].dtype.kind in "iu" else 1)
    return columns


def _from_notes(notes: NDArray[Any], rate: float) -> bytes:
    columns = _columns_of(notes, rate)
    nothing = np.zeros(len(columns["key"]))
    program = _smf.whole("a program", columns.get("program", nothing), 0, 127)
    channel = columns.get("channel")
    drum = columns.get("drum", nothing if channel is None else channel % 16 == 9) != 0
    if channel is None:
        sounds, places = np.unique(2 * program + drum, return_inverse=True)
        channels = _smf.Channels()
        channel = np.array([channels.take(bool(sound % 2)) for sound in sounds])[places]
    events = _smf.Events()
    events.notes(
        channel, columns["onset"], columns["end"], columns["key"], columns["velocity"], (program, drum)
    )
    return events.file()


def read(source: Any, rate: float) -> _native.Song:
    """Issues no warning."""
    if isinstance(source, (str, os.PathLike)):
        return _native.Song(path_bytes(source), None)
    if isinstance(source, (bytes, bytearray, memoryview)):
        return _native.Song(b"song in memory", bytes(source))
    name = "array of notes"
    try:
        if hasattr(source, "tracks") and hasattr(source, "save"):
            name = str(getattr(source, "filename", None) or "mido.MidiFile")
            file = io.BytesIO()
            source.save(file=file)
            data = file.getvalue()
        elif hasattr(source, "instruments"):
            name = "PrettyMIDI"
            data = _from_pretty_midi(source)
        elif isinstance(source, (list, tuple)) or hasattr(source, "__array__"):
            data = _from_notes(np.asarray(source), rate)
        else:
            raise TypeError(
                "a song is a path, bytes, a mido.MidiFile, a PrettyMIDI or an array of notes, "
                f"not {type(source).__name__}"
            )
    except ValueError as error:
        raise SongError(f"{name}: {error}") from None
    return _native.Song(path_bytes(name), data)


class Song:
    """A song that is read once, for its length or for many excerpts. Threads can share it.

    `source` is a path, the bytes of a file, a mido.MidiFile, a PrettyMIDI, or notes. Notes are rows of onset
    and end in seconds, key, velocity, and perhaps program and whether it is a drum. Or they are a structured
    array with such fields, as tutti.notes() gives, whose times are frames at `rate` if they are integers.
    Raises SongError.
    """

    def __init__(self, source: SongSource, rate: float = 44100) -> None:
        if isinstance(source, Song):
            self._native: _native.Song = source._native
        else:
            self._native = read(source, rate)
            warn(self._native.warnings)

    @property
    def seconds(self) -> float:
        """Its length, without the sound's tail."""
        return self._native.seconds
