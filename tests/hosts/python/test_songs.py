"""What may stand for a song, and its labels."""

import csv
import os
import subprocess
import sys
from types import SimpleNamespace

import mido
import numpy as np
import pytest
from conftest import GENERAL_MIDI, note, piece, pitch, run, song_of

import tutti


def instrument(program, notes, is_drum=False, changes=(), bends=()):
    """It has the attributes of pretty_midi's, which Debian does not have."""
    return SimpleNamespace(
        program=np.int64(program),
        is_drum=is_drum,
        notes=[SimpleNamespace(start=start, end=end, pitch=key, velocity=100) for start, end, key in notes],
        control_changes=[
            SimpleNamespace(time=time, number=number, value=value) for time, number, value in changes
        ],
        pitch_bends=[SimpleNamespace(time=time, pitch=bend) for time, bend in bends],
    )


def test_a_path_bytes_and_mido_sound_the_same(song):
    expected = tutti.render(str(song), GENERAL_MIDI)
    for source in (
        song,
        song.read_bytes(),
        bytearray(song.read_bytes()),
        mido.MidiFile(song),
        tutti.Song(song),
    ):
        assert np.array_equal(tutti.render(source, GENERAL_MIDI), expected)
    assert tutti.Song(song).seconds == 2


def test_no_other_package_is_imported():
    script = "import sys, tutti; tutti.notes([(0, 1, 60, 99)]); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "numpy" in modules
    assert not {"mido", "pretty_midi", "dask", "distributed", "typing_extensions"} & set(modules)


def test_a_pretty_midi_sounds_as_its_file_would():
    pretty = SimpleNamespace(
        instruments=[
            instrument(
                40,
                [(0.1, 0.5, 60), (0.5, 0.9, 60)],
                changes=[(0.2, 64, 127), (1, 64, 0)],
                bends=[(0.3, 4096)],
            ),
            instrument(8, [(0.25, 0.3, 38)], is_drum=True),
            instrument(0, []),
        ]
    )
    file = song_of(
        (0, mido.Message("program_change", program=40)),
        (0, mido.Message("program_change", program=8, channel=9)),
        (0.2, mido.Message("control_change", control=64, value=127)),
        (0.3, mido.Message("pitchwheel", pitch=4096)),
        (1, mido.Message("control_change", control=64, value=0)),
        *note(0.1, 0.5, 60),
        *note(0.5, 0.9, 60),
        *note(0.25, 0.3, 38, channel=9),
    )
    assert np.array_equal(tutti.render(pretty, GENERAL_MIDI), tutti.render(file, GENERAL_MIDI))


def test_each_instrument_has_a_channel_of_its_own():
    def pretty(count):
        return SimpleNamespace(
            instruments=[instrument(n % 128, [(n / 100, 3, 60)], n % 2 == 0) for n in range(count)]
        )

    labels = tutti.notes(pretty(256))
    assert len(set(labels["channel"])) == 256
    assert list(labels["program"]) == [n % 128 for n in range(256)]
    assert list(labels["drum"]) == [n % 2 == 0 for n in range(256)]
    with pytest.raises(tutti.SongError, match="PrettyMIDI: it has more than 256 instruments"):
        tutti.notes(pretty(257))


def test_rows_of_notes_play_on_their_frames(sine):
    rows = [
        (0.1234567, 0.5, 69, 100, 5, 0),
        (0.2, 0.2, 40, 1, 0, 1),
        (1000, 1000.5, 70, 90, 6, 0),
        (0, 1, 50, 0, 0, 0),
    ]
    assert tutti.notes(np.array(rows), 96000).tolist() == [
        (11852, 48000, 48000, 69, 100, 1, 5, False),
        (19200, 19200, 20160, 40, 1, 9, 0, True),
        (96000000, 96048000, 96048000, 70, 90, 2, 6, False),
    ]
    assert pitch(tutti.render([(0, 0.5, 81, 100)], sine, mono=True)) == pytest.approx(880, abs=0.5)
    assert tutti.render(np.empty((0, 4)), sine).shape == (0, 2)


@pytest.mark.parametrize("rate", [8000, 44100, 192000])
def test_labels_are_a_song_again(rate):
    labels = tutti.notes(piece(), rate)
    labels = labels[labels["channel"] != 0]  # whose pedal lets notes of one key overlap
    labels["program"][::3] = 7
    labels["drum"][::4] ^= True
    assert len(labels) > 10 and np.array_equal(tutti.notes(labels, rate), labels)


@pytest.mark.parametrize(
    "rows, cause",
    [
        ([(0, 1, 60)], "shape is .1, 3."),
        ([(0, 1, 128, 90)], "a key is 128"),
        ([(0, 1, 60, -1)], "a velocity is -1"),
        ([(-0.5, 1, 60, 90)], "a time in seconds is -1"),
        ([(0, np.nan, 60, 90)], "a time in seconds is nan"),
        ([(2, 1, 60, 90)], "ends before it starts"),
        (np.zeros(2, [("onset", float)]), "no field 'end'"),
    ],
)
def test_wrong_notes_are_named(rows, cause):
    with pytest.raises(tutti.SongError, match=f"array of notes: .*{cause}"):
        tutti.render(rows, GENERAL_MIDI)


@pytest.mark.parametrize("options", [{}, {"rate": 16000, "start": 0.55, "loops": 2, "duration": 3}])
def test_each_label_is_where_its_sound_is(tmp_path, options):
    """A note is a steady level, so the sound steps on an onset's frame, and falls from an end's."""
    with open(tmp_path / "level.wav", "wb") as file:
        data = np.full(48000 * 5, 8000, "<i2").tobytes()
        file.write(
            b"RIFF" + (36 + len(data)).to_bytes(4, "little") + b"WAVEfmt \x10\0\0\0\1\0\1\0\x80\xbb\0\0"
        )
        file.write(b"\0\x77\1\0\2\0\x10\0data" + len(data).to_bytes(4, "little") + data)
    bank = tmp_path / "level.sfz"
    bank.write_text("<region> sample=level.wav pitch_keytrack=0 amp_veltrack=0 ampeg_release=0.002")
    pedal = [
        (time, mido.Message("control_change", control=64, value=value))
        for time, value in ((0.8, 127), (1.31, 0))
    ]
    song = song_of(
        *note(0.10013, 0.3, 60),
        *note(0.50007, 0.9001, 62),
        *note(1.1, 1.2, 64),
        *note(1.5, 1.7777, 65),
        *pedal,
        (0.4, mido.MetaMessage("set_tempo", tempo=612345)),
        seconds=2,
    )
    sound = tutti.render(song, bank, mono=True, settings={"synth.reverb.active": False}, **options)
    labels = tutti.notes(song, **options)
    voices = np.zeros(len(sound))
    for label in labels:
        voices[label["onset"] : label["end"]] += 1
    level = sound[labels["onset"][0] + 100]
    falling = np.zeros(len(sound), bool)
    for end in labels["end"][labels["end"] < len(sound)]:
        falling[end : end + options.get("rate", 44100) // 60] = True
        assert sound[end + 1] < 0.99 * sound[end - 1]
    assert np.allclose(sound[~falling], level * voices[~falling], atol=level / 1000)
    assert any(labels["end"] > labels["release"]) and voices.max() == 2


def test_the_programs_labels_are_the_same(song, tmp_path):
    run(
        "render",
        song,
        "-f",
        GENERAL_MIDI,
        "--labels",
        "--rate",
        16000,
        "--start",
        0.4,
        "-o",
        tmp_path / "a.wav",
    )
    with open(tmp_path / "a.notes.csv", newline="") as file:
        head, *rows = csv.reader(file)
    labels = tutti.notes(song, 16000, start=0.4)
    assert tuple(head) == labels.dtype.names
    assert [tuple(map(int, row)) for row in rows] == labels.tolist() != []


def test_a_songs_own_bank_needs_no_other_and_changes_no_label(song, tmp_path):
    with open(GENERAL_MIDI, "rb") as bank:
        midi = song.read_bytes()
        no_offset = b"LIST\x0e\0\0\0INFODBNK\2\0\0\0\0\0"
        body = b"RMIDdata" + len(midi).to_bytes(4, "little") + midi + b"\0" * (len(midi) % 2)
        body += no_offset + bank.read()
    wrapped = tmp_path / "own.rmi"
    wrapped.write_bytes(b"RIFF" + len(body).to_bytes(4, "little") + body)
    assert np.array_equal(tutti.notes(wrapped), tutti.notes(song))
    script = f"import tutti; print(tutti.render({str(wrapped)!r}).any()); tutti.render({str(song)!r})"
    bare = {**os.environ, "XDG_DATA_HOME": str(tmp_path), "XDG_DATA_DIRS": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], env=bare, capture_output=True, text=True)
    assert done.stdout == "True\n"
    assert "tutti.BankError: no General MIDI bank is installed" in done.stderr
