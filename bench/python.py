"""The Python package beside libfluidsynth, which ctypes drives in two ways. Usage: python.py BANK SONG...

"As pretty_midi" is a new synthesizer for each instrument, which reads the bank and renders 16-bit samples
from event to event. "At its best" is one synthesizer that stays open, with its own player and floats.
"""

from __future__ import annotations

import ctypes
import random
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Callable, Sequence

import mido  # type: ignore
import numpy as np

import tutti

EXCERPTS = 100
EXCERPT_SECONDS = 5
EXCERPT_RATE = 16000
# Seconds, the name of a function of the synthesizer, and its last arguments.
Event = tuple[float, str, tuple[int, ...]]


class Fluid:
    """A synthesizer with a bank."""

    library = ctypes.CDLL("libfluidsynth.so.3")

    def __init__(self, bank: str, rate: int) -> None:
        self.settings = self.make("new_fluid_settings")
        self.library.fluid_settings_setnum(self.settings, b"synth.sample-rate", ctypes.c_double(rate))
        self.synth = self.make("new_fluid_synth", self.settings)
        self.font = self.library.fluid_synth_sfload(self.synth, bank.encode(), 0)

    def make(self, name: str, *arguments: Any) -> ctypes.c_void_p:
        function = self.library[name]
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    def close(self) -> None:
        self.library.delete_fluid_synth(self.synth)
        self.library.delete_fluid_settings(self.settings)

    def write(self, frames: int, kind: str) -> Any:
        sound = np.empty((frames, 2), np.int16 if kind == "s16" else np.float32)
        start = ctypes.c_void_p(sound.ctypes.data)
        getattr(self.library, f"fluid_synth_write_{kind}")(self.synth, frames, start, 0, 2, start, 1, 2)
        return sound

    def play(self, path: str, frames: int, tick: int = 0) -> Any:
        self.library.fluid_synth_system_reset(self.synth)
        player = self.make("new_fluid_player", self.synth)
        self.library.fluid_player_add(player, path.encode())
        self.library.fluid_player_play(player)
        if tick:
            self.write(64, "float")  # it can seek only once it has read the song
            self.library.fluid_player_seek(player, tick)
        sound = self.write(frames, "float")
        self.library.delete_fluid_player(player)
        return sound


@dataclass
class Parsed:
    """A song in memory, whose reading is not timed for the peer."""

    path: str
    seconds: float = 0
    # By channel and program, as pretty_midi groups them within a track.
    notes: dict[tuple[int, int], list[tuple[float, float, int, int]]] = field(default_factory=dict)
    controls: dict[int, list[Event]] = field(default_factory=dict)
    ticks: list[tuple[float, int]] = field(default_factory=list)

    def __post_init__(self) -> None:
        file = mido.MidiFile(self.path)
        programs = [0] * 16
        down: dict[tuple[int, int], tuple[float, int]] = {}
        tick = 0
        for message, untimed in zip(file, mido.merge_tracks(file.tracks)):
            self.seconds += message.time
            tick += untimed.time
            self.ticks.append((self.seconds, tick))
            if message.type == "program_change":
                programs[message.channel] = message.program
            elif message.type == "control_change":
                event: Event = (self.seconds, "cc", (message.control, message.value))
                self.controls.setdefault(message.channel, []).append(event)
            elif message.type == "pitchwheel":
                self.controls.setdefault(message.channel, []).append(
                    (self.seconds, "pitch_bend", (message.pitch + 8192,))
                )
            elif message.type in ("note_on", "note_off"):
                if (message.channel, message.note) in down:
                    start, velocity = down.pop((message.channel, message.note))
                    notes = self.notes.setdefault((message.channel, programs[message.channel]), [])
                    notes.append((start, self.seconds, message.note, velocity))
                if message.type == "note_on" and message.velocity > 0:
                    down[message.channel, message.note] = (self.seconds, message.velocity)

    def instruments(self, start: float, end: float) -> list[tuple[int, int, list[Event]]]:
        """Those that play between the two, with their events from the first on."""
        found = []
        for (channel, program), notes in self.notes.items():
            events: list[Event] = []
            for on, off, key, velocity in notes:
                if off > start and on < end:
                    events += [
                        (max(on - start, 0), "noteon", (key, velocity)),
                        (min(off, end) - start, "noteoff", (key,)),
                    ]
            if events:
                events += [
                    (when - start, name, arguments)
                    for when, name, arguments in self.controls.get(channel, [])
                    if start <= when < end
                ]
                found.append(
                    (channel, program, sorted(events, key=lambda event: (event[0], event[1] != "noteoff")))
                )
        return found


def as_pretty_midi(instruments: list[tuple[int, int, list[Event]]], bank: str, rate: int) -> Any:
    mix = np.zeros(int(rate * (max((events[-1][0] for *_, events in instruments), default=0) + 1)) + 1)
    for channel, program, events in instruments:
        fluid = Fluid(bank, rate)
        fluid.library.fluid_synth_program_select(
            fluid.synth, channel, fluid.font, 128 * (channel == 9), program
        )
        sound = np.zeros(len(mix))
        for (when, name, arguments), until in zip(
            events, [event[0] for event in events[1:]] + [events[-1][0] + 1]
        ):
            getattr(fluid.library, f"fluid_synth_{name}")(fluid.synth, channel, *arguments)
            first, last = int(rate * when), int(rate * until)
            sound[first:last] += fluid.write(last - first, "s16")[:, 0]
        fluid.close()
        mix += sound
    return mix


def seconds_of(call: Callable[..., object], *arguments: Any, **options: Any) -> float:
    began = time.perf_counter()
    call(*arguments, **options)
    return time.perf_counter() - began


def compare(what: str, rows: Sequence[tuple[float, float, float]]) -> None:
    ours, pretty, best = np.array(rows).T
    print(f"{what}: {1000 * ours.mean():.1f} ms each")
    for name, theirs in (("as pretty_midi", pretty), ("at its best", best)):
        ratios = theirs / ours
        print(
            f"  libfluidsynth {name}: {1000 * theirs.mean():.0f} ms, "
            f"{theirs.sum() / ours.sum():.1f}x in all, "
            f"median {np.median(ratios):.1f}x, {ratios.min():.1f}x to {ratios.max():.1f}x"
        )


def whole_songs(bank: tutti.Bank, songs: list[Parsed]) -> None:
    fluid = Fluid(bank.path, 44100)
    rows = [
        (
            seconds_of(tutti.render, song.path, bank),
            seconds_of(as_pretty_midi, song.instruments(0, song.seconds), bank.path, 44100),
            seconds_of(fluid.play, song.path, int(44100 * (song.seconds + 1))),
        )
        for song in songs
    ]
    fluid.close()
    compare(f"{len(songs)} whole songs at 44.1 kHz", rows)


def excerpts(bank: tutti.Bank, songs: list[Parsed]) -> None:
    fluid = Fluid(bank.path, EXCERPT_RATE)
    chance = random.Random(1)
    rows = []
    for song in chance.choices(songs, k=EXCERPTS):
        start = chance.uniform(0, song.seconds - EXCERPT_SECONDS)
        tick = next(tick for seconds, tick in song.ticks if seconds >= start)
        rows.append(
            (
                seconds_of(
                    tutti.render, song.path, bank, EXCERPT_RATE, True, start=start, duration=EXCERPT_SECONDS
                ),
                seconds_of(
                    as_pretty_midi, song.instruments(start, start + EXCERPT_SECONDS), bank.path, EXCERPT_RATE
                ),
                seconds_of(fluid.play, song.path, EXCERPT_RATE * EXCERPT_SECONDS, tick),
            )
        )
    fluid.close()
    compare(f"{EXCERPTS} excerpts of {EXCERPT_SECONDS} s at {EXCERPT_RATE} Hz", rows)


def fixed_cost(bank: tutti.Bank) -> None:
    song = tutti.Song([(0, 1, 60, 100)])
    times = [seconds_of(tutti.render, song, bank, EXCERPT_RATE, True, duration=0.001) for _ in range(2000)]
    print(f"A call that renders 1 ms: median {1000 * statistics.median(times):.2f} ms")


def threads(bank: tutti.Bank, paths: Sequence[str]) -> None:
    def on(count: int, work: Sequence[str], **options: Any) -> float:
        def render(path: str) -> None:
            tutti.render(path, bank, **options)

        with ThreadPoolExecutor(count) as pool:
            return seconds_of(lambda: list(pool.map(render, work)))

    def report(what: str, work: Sequence[str], **options: Any) -> None:
        ratios = [on(1, work, **options) / on(2, work, **options) for _ in range(5)]
        print(f"Two threads on {what}: {statistics.median(ratios):.2f}x one")

    report("whole songs", paths)
    report("excerpts", [*paths] * 10, rate=EXCERPT_RATE, start=9, duration=EXCERPT_SECONDS)


def memory(bank: tutti.Bank, paths: Sequence[str]) -> None:
    resident = []
    for call in range(10001):
        tutti.render(paths[call % len(paths)], bank, EXCERPT_RATE, True, start=9, duration=0.25)
        if call in (100, 10000):
            with open("/proc/self/status") as status:
                resident += [line.split()[1] for line in status if line.startswith("VmRSS")]
    print(f"Resident after 100 and 10,000 calls: {resident[0]} and {resident[1]} kB")


def main(bank_path: str, *paths: str) -> None:
    for level in range(5):
        Fluid.library.fluid_set_log_function(level, None, None)
    print(bank_path)
    bank = tutti.Bank(bank_path)
    fixed_cost(bank)
    threads(bank, paths)
    memory(bank, paths)
    songs = [Parsed(path) for path in paths]
    excerpts(bank, songs)
    whole_songs(bank, songs)


if __name__ == "__main__":
    main(*sys.argv[1:])
