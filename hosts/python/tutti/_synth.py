"""A synthesizer that is played by events."""

from __future__ import annotations

from typing import Any, Mapping

import numpy as np

from . import _native
from ._bank import Font, stack_for
from ._job import SettingValue, default_font, settings_of
from ._render import Sound

# Between two of these, Ctrl-C gets its turn.
_FRAMES_AT_ONCE = 16384


class Synth:
    """Plays events, and renders into arrays.

    An event's `offset` counts frames from the next one to be rendered. Events may be sent far ahead and in
    any order, and the same calls always give the same samples. Channels are 0 to 255, with drums on 9, 25 and
    so on. Any thread may call it. A value out of range raises ValueError.
    """

    def __init__(
        self, font: Font = None, rate: float = 44100, settings: Mapping[str, SettingValue] | None = None
    ) -> None:
        values: dict[str, SettingValue] = {"synth.sample-rate": rate, **(settings or {})}
        values["synth.threadsafe-api"] = True
        stack = stack_for(font, default_font(values))
        self._banks = len(stack)
        self._native = _native.Synth(stack, settings_of(values))

    def note_on(self, channel: int, key: int, velocity: float = 100, offset: int = 0) -> None:
        """The velocity is up to 127, and may have a fraction."""
        self._native.send(offset, 0x90, channel, key, velocity)

    def note_off(self, channel: int, key: int, offset: int = 0) -> None:
        """Ends every note of the key."""
        self._native.send(offset, 0x80, channel, key, 0)

    def control_change(self, channel: int, number: int, value: float, offset: int = 0) -> None:
        """Both are up to 127."""
        self._native.send(offset, 0xB0, channel, number, value)

    def program_change(self, channel: int, program: int, offset: int = 0) -> None:
        """In the bank that controllers 0 and 32 chose. A missing preset is substituted."""
        self._native.send(offset, 0xC0, channel, program, 0)

    def pitch_bend(self, channel: int, bend: float, offset: int = 0) -> None:
        """From -8192 to 8191, as in mido and pretty_midi."""
        self._native.send(offset, 0xE0, channel, 0, bend + 8192)

    def send(self, message: Any, offset: int = 0, port: int = 0) -> None:
        """Any whole MIDI messages, as bytes, a list of them or a mido.Message. Meta messages do nothing."""
        if not getattr(message, "is_meta", False):
            self._native.send_midi(
                offset, port, bytes(iter(message.bytes() if hasattr(message, "bytes") else message))
            )

    def select_preset(self, channel: int, bank: int, program: int) -> None:
        """At once, and exactly that preset, from the highest bank of the stack that has it."""
        self._native.select_preset(channel, bank, program, self._banks)

    def set(self, name: str, value: float) -> None:
        """Changes a setting that can change while running. Raises SettingError."""
        self._native.set(name, value)

    def get(self, name: str) -> float:
        """Any setting but one of text. A choice is its index."""
        return self._native.get(name)

    def reset(self) -> None:
        """Silences it, drops the events that wait, and returns all channels to their first state."""
        self._native.reset()

    def render(self, frames: int, mono: bool = False) -> Sound:
        """The next frames, as float32 of shape (frames, 2), or (frames,) for mono."""
        return self.render_into(np.empty((frames,) if mono else (frames, 2), np.float32))

    def render_into(self, array: Sound) -> Sound:
        """Overwrites a float32 array of either shape with the next frames, without the GIL. Returns it."""
        if array.dtype != np.float32 or array.ndim == 0 or array.shape[1:] not in ((), (2,)):
            raise ValueError(
                f"the array is {array.dtype} of shape {array.shape}, not float32 of (frames, 2) or (frames,)"
            )
        for start in range(0, len(array), _FRAMES_AT_ONCE):
            part = array[start : start + _FRAMES_AT_ONCE]
            direct = part.ndim == 2 and part.flags.c_contiguous
            both = part if direct else np.empty((len(part), 2), np.float32)
            self._native.render(both)
            if not direct:
                part[...] = both if part.ndim == 2 else (both[:, 0] + both[:, 1]) / 2
        return array

    @property
    def frame(self) -> int:
        """How many frames it has rendered."""
        return self._native.stats()[0]

    @property
    def voices(self) -> int:
        """How many are in use."""
        return self._native.stats()[1]

    @property
    def silent(self) -> bool:
        """Whether the last render left nothing sounding and no event waiting."""
        return self._native.stats()[2]
