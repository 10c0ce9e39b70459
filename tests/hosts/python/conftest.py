"""Banks and songs of the tests' own, and the program to compare with."""

import os
import subprocess

import mido
import numpy as np
import pytest

GENERAL_MIDI = "/usr/share/sounds/sf2/TimGM6mb.sf2"


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::tutti.RepairWarning")


def song_of(*events, seconds=None):
    """From pairs of a time in seconds and a message."""
    track = mido.MidiTrack()
    before = 0
    ending = [(seconds, mido.MetaMessage("end_of_track"))] if seconds else []
    for time, message in sorted([*events, *ending], key=lambda event: event[0]):
        tick = round(time * 44100)
        track.append(message.copy(time=tick - before))
        before = tick
    song = mido.MidiFile(ticks_per_beat=22050)
    song.tracks.append(track)
    return song


def note(start, end, key, velocity=100, channel=0):
    return [
        (start, mido.Message("note_on", note=key, velocity=velocity, channel=channel)),
        (end, mido.Message("note_off", note=key, channel=channel)),
    ]


def piece(seed=0, seconds=2.0):
    """Notes on three channels and the drums, with a pedal and effects."""
    random = np.random.default_rng(seed)
    events = [(0.5, mido.Message("control_change", control=64, value=127))]
    for channel in (0, 1, 2, 9):
        events.append((0, mido.Message("program_change", channel=channel, program=channel * 20 % 60)))
        events.append((0, mido.Message("control_change", channel=channel, control=91, value=90)))
        events.append((0, mido.Message("control_change", channel=channel, control=10, value=channel * 14)))
        for start in random.uniform(0, seconds - 0.3, round(5 * seconds)):
            events += note(
                start, start + 0.2, int(random.integers(40, 80)), int(random.integers(40, 128)), channel
            )
    return song_of(*events, seconds=seconds)


def pitch(sound, rate=44100):
    spectrum = np.abs(np.fft.rfft(sound * np.hanning(len(sound)), 1 << 18))
    return np.argmax(spectrum) * rate / (1 << 18)


def run(*arguments, code=0, **options):
    done = subprocess.run([os.environ["TUTTI_PROGRAM"], *map(str, arguments)], capture_output=True, **options)
    assert done.returncode == code, done.stderr
    return done


def files_of(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def song(tmp_path):
    path = tmp_path / "piece.mid"
    piece().save(path)
    return path


@pytest.fixture
def sine(tmp_path):
    """Every key is a sine, and its end is abrupt."""
    path = tmp_path / "sine.sfz"
    path.write_text("<region> sample=*sine ampeg_release=0")
    return path
