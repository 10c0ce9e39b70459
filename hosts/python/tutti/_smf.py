"""Writes notes with times in seconds as a MIDI file, whose tick is a microsecond."""

from __future__ import annotations

from typing import Any, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

Numbers = NDArray[np.int64]

CHANNELS = 256
_LONGEST_SECONDS = 1e7
# A division of 10,000 ticks to a beat of 10,000 microseconds.
_DIVISION = (10_000).to_bytes(2, "big")
_TEMPO = b"\x00\xff\x51\x03" + (10_000).to_bytes(3, "big")
_LONGEST_DELTA = 2**28 - 1
# The order on one tick. A note without length ends after it has begun.
_ENDS, _CONTROLS, _STARTS, _EMPTY_ENDS = range(4)
# General MIDI 2's values of controller 0, which put either kind of sound on any channel.
_DRUM_BANK, _MELODIC_BANK = 120, 121


def whole(name: str, values: ArrayLike, lowest: int, highest: int) -> Numbers:
    """Raises ValueError unless all are in range."""
    rounded = np.rint(np.asarray(values, dtype=np.float64))
    wrong = ~((rounded >= lowest) & (rounded <= highest))
    if wrong.any():
        raise ValueError(f"{name} is {rounded[wrong].flat[0]:g}, and not from {lowest} to {highest}")
    return rounded.astype(np.int64)


def _ticks(seconds: ArrayLike) -> Numbers:
    whole("a time in seconds", np.floor(seconds), 0, int(_LONGEST_SECONDS))
    return whole("a time", np.multiply(seconds, 1e6, dtype=np.float64), 0, 2**62)


class Channels:
    """Deals out the sixteen ports' channels, drums first on each port's tenth."""

    def __init__(self) -> None:
        self._free = list(range(CHANNELS))

    def take(self, drum: bool) -> int:
        if not self._free:
            raise ValueError(f"it has more than {CHANNELS} instruments")
        channel = next((each for each in self._free if (each % 16 == 9) == drum), self._free[0])
        self._free.remove(channel)
        return channel


class Events:
    """Channel messages in any order. Each method takes arrays, or single values that hold for all."""

    def __init__(self) -> None:
        self._rows: list[Numbers] = [np.empty((0, 7), np.int64)]

    def _add(self, *columns: Any) -> None:
        """Tick, rank, turn within the rank, channel, kind and two data bytes, of which the last may be -1."""
        self._rows.append(
            np.stack(np.broadcast_arrays(*map(np.atleast_1d, columns)), axis=1).astype(np.int64)
        )

    def _choose(
        self, tick: Any, rank: int, turn: Any, channel: Numbers, program: Any, drum: Any, bank: Any
    ) -> None:
        tick, turn, program, drum, bank = np.broadcast_arrays(tick, turn, program, drum, bank, channel)[:5]
        self._add(
            tick[bank],
            rank,
            turn[bank],
            channel[bank],
            0xB0,
            0,
            np.where(drum[bank], _DRUM_BANK, _MELODIC_BANK),
        )
        self._add(tick, rank, turn, channel, 0xC0, whole("a program", program, 0, 127), -1)

    def instrument(self, channel: int, program: int, drum: bool) -> None:
        """From the start."""
        self._choose(0, _ENDS, 0, np.array([channel]), program, drum, drum != (channel % 16 == 9))

    def notes(
        self,
        channel: ArrayLike,
        start: ArrayLike,
        end: ArrayLike,
        key: ArrayLike,
        velocity: ArrayLike,
        sounds: tuple[Numbers, NDArray[np.bool_]] | None = None,
    ) -> None:
        """`sounds` gives each note its own program, and whether it is a drum."""
        on, off, keys = _ticks(start), _ticks(end), whole("a key", key, 0, 127)
        if (off < on).any():
            raise ValueError("a note ends before it starts")
        channels = np.broadcast_to(whole("a channel", channel, 0, CHANNELS - 1), on.shape)
        turn = np.arange(len(on))
        if sounds is not None:
            program, drum = sounds
            self._choose(
                on,
                _STARTS,
                turn,
                channels,
                program,
                drum,
                np.isin(channels, channels[drum != (channels % 16 == 9)]),
            )
        velocities = whole("a velocity", velocity, 0, 127)
        heard = velocities > 0
        on, off, turn, channels, keys = on[heard], off[heard], turn[heard], channels[heard], keys[heard]
        self._add(on, _STARTS, turn, channels, 0x90, keys, velocities[heard])
        self._add(off, np.where(off == on, _EMPTY_ENDS, _ENDS), turn, channels, 0x80, keys, 0)

    def controllers(self, channel: int, time: ArrayLike, number: ArrayLike, value: ArrayLike) -> None:
        numbers, values = whole("a controller", number, 0, 127), whole("a controller's value", value, 0, 127)
        self._add(_ticks(time), _CONTROLS, 0, channel, 0xB0, numbers, values)

    def bends(self, channel: int, time: ArrayLike, bend: ArrayLike) -> None:
        """From -8192 to 8191, which the full 8192 also stands for."""
        wide = np.minimum(whole("a pitch bend", bend, -8192, 8192) + 8192, 16383)
        self._add(_ticks(time), _CONTROLS, 0, channel, 0xE0, wide & 127, wide >> 7)

    def file(self) -> bytes:
        """A track for each port."""
        rows = np.concatenate(self._rows)
        rows = rows[np.lexsort((rows[:, 2], rows[:, 1], rows[:, 0]))]
        ports = rows[:, 3] // 16
        tracks = [_TEMPO] + [
            bytes([0, 0xFF, 0x21, 1, port]) + b"".join(_messages(rows[ports == port]))
            for port in np.unique(ports)
        ]
        chunks = [
            b"MTrk" + (len(track) + 4).to_bytes(4, "big") + track + b"\x00\xff\x2f\x00" for track in tracks
        ]
        return b"MThd\0\0\0\6\0\1" + len(tracks).to_bytes(2, "big") + _DIVISION + b"".join(chunks)


def _messages(rows: Numbers) -> Iterator[bytes]:
    """Each delta takes four bytes, and where those are too few, empty texts pass the time."""
    waits, delta = np.divmod(np.diff(rows[:, 0], prepend=0), _LONGEST_DELTA)
    status = rows[:, 4] | rows[:, 3] % 16
    table = np.stack(
        [
            delta >> 21 | 128,
            delta >> 14 & 127 | 128,
            delta >> 7 & 127 | 128,
            delta & 127,
            status,
            rows[:, 5],
            rows[:, 6],
        ],
        axis=1,
    )
    starts = np.union1d([0], np.flatnonzero(waits))
    for wait, part in zip(waits[starts], np.split(table, starts[1:])):
        yield b"\xff\xff\xff\x7f\xff\x01\x00" * int(wait) + part[part >= 0].astype(np.uint8).tobytes()
