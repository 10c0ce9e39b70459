"""The options of a render, and the engine's job that they make."""

from __future__ import annotations

import operator
import os
from typing import Any, Callable, Literal, Mapping, TypedDict, Union

from . import _native
from ._bank import Font, StrPath, path_bytes, stack_for

SettingValue = Union[bool, float, StrPath]


class Options(TypedDict, total=False):
    """Those of `tutti render`. Times are in seconds."""

    start: float
    duration: float | None
    loops: int
    loop_points: bool
    fade: float
    tail: bool
    normalize: bool
    loudness: float | None
    max_length: float | None
    allow_long: bool
    gain: float
    interpolation: Literal["none", "linear", "four-point", "sinc"]
    cores: int
    scale: StrPath
    keymap: StrPath
    settings: Mapping[str, SettingValue]


class FileOptions(Options, total=False):
    """And those of its files."""

    rate: float
    mono: bool
    stems: bool
    labels: bool
    type: str
    format: str
    quality: float


# The options that are short for a setting, and the defaults of the others.
_SETTINGS = {
    "rate": "synth.sample-rate",
    "loop_points": "player.loop-points",
    "gain": "synth.gain",
    "interpolation": "synth.interpolation",
    "cores": "synth.cpu-cores",
    "scale": "synth.scala.scale",
    "keymap": "synth.scala.keymap",
    "type": "audio.file.type",
    "format": "audio.file.format",
    "quality": "audio.file.quality",
}
_DEFAULTS: dict[str, Any] = {
    "start": 0.0,
    "duration": None,
    "loops": 1,
    "fade": 0.0,
    "tail": True,
    "normalize": False,
    "loudness": None,
    "max_length": None,
    "allow_long": False,
    "mono": False,
    "stems": False,
    "labels": False,
}
_CONVERSIONS: dict[type, Callable[[Any], Any]] = {bool: bool, int: operator.index}
_FOR_FILES = ("labels", "type", "format", "quality")


def settings_of(values: Mapping[str, SettingValue]) -> _native.Settings:
    """Raises SettingError."""

    def text(value: SettingValue) -> bytes:
        if isinstance(value, (str, os.PathLike)):
            return path_bytes(value)
        return b"%d" % value if float(value).is_integer() else repr(float(value)).encode()

    return _native.Settings([(name, text(value)) for name, value in values.items()])


def default_font(settings: Mapping[str, Any]) -> StrPath | None:
    """What the settings name in place of the system's bank."""
    return settings.get("synth.default-soundfont") or None


def job_for(
    song: _native.Song | None, font: Font, options: Mapping[str, Any], to_file: bool = False
) -> _native.Job:
    """Raises TypeError for an unknown option, and ValueError for one out of range."""
    own = dict(_DEFAULTS)
    settings = {}
    for name, value in options.items():
        if name in _FOR_FILES and not to_file or name not in (*_SETTINGS, *_DEFAULTS, "settings"):
            raise TypeError(f"there is no option '{name}' here")
        if value is not None and name in _SETTINGS:
            settings[_SETTINGS[name]] = value
        elif value is not None and name in _DEFAULTS:
            own[name] = _CONVERSIONS.get(type(_DEFAULTS[name]), float)(value)
    settings.update(options.get("settings") or {})
    # The engine takes 0 for the default of these three.
    if not 1 <= own["loops"] < 2**31:
        raise ValueError(f"loops cannot be {own['loops']}: a song is played at least once")
    for name in ("loudness", "max_length"):
        if own[name] == 0:
            raise ValueError(f"{name} cannot be 0")
        own[name] = own[name] or 0.0
    native_settings = settings_of(settings)
    stack = stack_for(font, default_font(settings), optional=song is not None and song.has_bank)
    return _native.Job(song, stack, native_settings, own)
