"""Tutti, a SoundFont synthesizer: MIDI to arrays, with labels that are exact to the frame.

    sound = tutti.render("song.mid", rate=16000, mono=True)
    labels = tutti.notes("song.mid", rate=16000)
"""

from ._bank import Bank, Preset
from ._corpus import render_tree
from ._errors import BankError, Error, RepairWarning, SettingError, SongError, SongTooLongError, WriteError
from ._native import version as __version__
from ._render import Summary, blocks, notes, render, write
from ._song import Song
from ._synth import Synth

__all__ = [
    "Bank",
    "BankError",
    "Error",
    "Preset",
    "RepairWarning",
    "SettingError",
    "Song",
    "SongError",
    "SongTooLongError",
    "Summary",
    "Synth",
    "WriteError",
    "__version__",
    "blocks",
    "notes",
    "render",
    "render_tree",
    "write",
]

# So that tracebacks and pickles use the names that will last.
for _public in map(globals().get, __all__):
    if isinstance(_public, type):
        _public.__module__ = __name__
