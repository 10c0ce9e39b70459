"""render(), blocks() and write(), beside the program."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
import wave

import numpy as np
import pytest
from conftest import GENERAL_MIDI, files_of, note, piece, pitch, run, song_of

import tutti

CASES = [
    ({}, ""),
    ({"rate": 16000, "mono": True}, "--rate 16000 --mono"),
    ({"start": 0.7, "duration": 0.9, "fade": 0.2}, "--start 0.7 --duration 0.9 --fade 0.2"),
    ({"duration": 0}, "--duration 0"),
    ({"loops": 2, "tail": False, "loop_points": False}, "--loops 2 --no-tail --no-loop-points"),
    ({"normalize": True, "cores": 2}, "--normalize"),
    ({"loudness": -23, "mono": True}, "--loudness -23 --mono"),
    ({"gain": 0.5, "interpolation": "sinc"}, "--gain 0.5 --interpolation sinc"),
    # Its tail outgrows the first guess, and its limiter holds frames back.
    (
        {"gain": 9, "settings": {"synth.reverb.room-size": 1.0, "synth.limiter.active": True}},
        "--gain 9 --set synth.reverb.room-size=1 --set synth.limiter.active=on",
    ),
]


@pytest.mark.parametrize("options, flags", CASES)
def test_the_samples_are_the_programs(song, options, flags):
    raw = run(
        "render", song, "-f", GENERAL_MIDI, "--format", "float", "-t", "raw", "-o", "-", *flags.split()
    ).stdout
    sound = tutti.render(song, GENERAL_MIDI, **options)
    assert sound.dtype == np.float32 and sound.flags.c_contiguous and sound.flags.writeable
    assert sound.shape[1:] == (() if options.get("mono") else (2,))
    assert sound.tobytes() == raw
    parts = list(tutti.blocks(song, GENERAL_MIDI, frames=4410, **options))
    assert all(len(part) == 4410 for part in parts[:-1]) and all(len(part) for part in parts)
    assert b"".join(part.tobytes() for part in parts) == raw


@pytest.mark.parametrize(
    "name, options, flags",
    [
        ("a.wav", {}, ""),
        ("a.flac", {"format": "s24", "mono": True, "labels": True}, "--format s24 --mono --labels"),
        ("a.wav", {"stems": True, "loudness": -20, "rate": 22050}, "--stems --loudness -20 --rate 22050"),
        ("a.mp3", {"quality": 0.2}, "--quality 0.2"),
        ("a", {"type": "aiff", "mono": True}, "--type aiff --mono"),
    ],
)
def test_the_files_are_the_programs(song, tmp_path, name, options, flags):
    for folder in ("ours", "theirs"):
        (tmp_path / folder).mkdir()
    summary = tutti.write(song, tmp_path / "ours" / name, GENERAL_MIDI, **options)
    run("render", song, "-f", GENERAL_MIDI, "-o", tmp_path / "theirs" / name, *flags.split())
    assert files_of(tmp_path / "ours") == files_of(tmp_path / "theirs") != {}
    assert summary.seconds == summary.frames / options.get("rate", 44100) > 2
    assert 0.01 < summary.peak < 1


def test_stems_add_up_to_the_mix(song):
    stems = tutti.render(song, GENERAL_MIDI, stems=True, duration=2)
    assert list(stems) == [0, 1, 2, 9]
    assert np.allclose(sum(stems.values()), tutti.render(song, GENERAL_MIDI, duration=2), atol=1e-4)
    parts = list(tutti.blocks(song, GENERAL_MIDI, stems=True, duration=2))
    assert np.array_equal(np.concatenate([part[9] for part in parts]), stems[9])


def test_mono_is_the_mean_of_the_sides(song):
    stereo = tutti.render(song, GENERAL_MIDI)
    assert not np.array_equal(stereo[:, 0], stereo[:, 1])
    assert np.array_equal(tutti.render(song, GENERAL_MIDI, mono=True), (stereo[:, 0] + stereo[:, 1]) / 2)


@pytest.mark.parametrize("name", ["wav", "flac", "ogg", "opus", "mp3", "aiff", "caf"])
def test_a_mono_file_of_any_type_holds_its_sound(sine, tmp_path, name):
    path = tmp_path / f"a.{name}"
    tutti.write([(0, 1, 69, 127)], path, sine, mono=True, rate=48000, gain=1)
    library = ctypes.CDLL("libsndfile.so.1")
    library.sf_open.restype = ctypes.c_void_p
    info = (ctypes.c_int32 * 8)()
    handle = ctypes.c_void_p(library.sf_open(bytes(path), 0x10, info))
    sound = np.zeros(40000, np.float32)
    library.sf_read_float(handle, ctypes.c_void_p(sound.ctypes.data), ctypes.c_int64(len(sound)))
    library.sf_close(handle)
    assert (info[2], info[3]) == (48000, 1)
    assert pitch(sound, 48000) == pytest.approx(440, abs=0.5)


def test_an_odd_count_of_bytes_is_padded(sine, tmp_path):
    path = tmp_path / "a.wav"
    tutti.write([(0, 1, 69, 127)], path, sine, mono=True, format="s24", rate=10000, duration=0.0101)
    with wave.open(str(path)) as file:
        assert (file.getnchannels(), file.getnframes()) == (1, 101)
    assert int.from_bytes(path.read_bytes()[4:8], "little") + 8 == path.stat().st_size == 80 + 304


@pytest.mark.parametrize("mono, amplitude_db", [(False, -23), (True, -20)])
def test_loudness_is_that_of_ebu_r_128(sine, mono, amplitude_db):
    """A sine of 1 kHz in both sides has as many LUFS as its amplitude has dBFS, and in mono 3 fewer."""
    sound = tutti.render([(0, 5, 83, 60)], sine, mono=mono, loudness=-23, duration=5)
    assert 20 * np.log10(np.abs(sound[44100:]).max()) == pytest.approx(amplitude_db, abs=0.1)


def test_sound_without_a_loudness_keeps_its_level(sine):
    with pytest.warns(tutti.RepairWarning, match="too short or too quiet"):
        sound = tutti.render([(0, 0.1, 69, 100)], sine, loudness=-23)
    assert np.array_equal(sound, tutti.render([(0, 0.1, 69, 100)], sine))


def test_errors_are_typed_and_name_the_file(song, tmp_path):
    letter = tmp_path / os.fsdecode(b"letter \xe9.mid")
    letter.write_text("Dear reader")
    cases = [
        (tutti.SongError, "letter", lambda: tutti.render(letter, GENERAL_MIDI)),
        (tutti.SongError, "gone.mid", lambda: tutti.notes("gone.mid")),
        (tutti.SongError, "piece.mid: it ends at 2.0 s", lambda: tutti.blocks(song, GENERAL_MIDI, start=3)),
        (
            tutti.SongTooLongError,
            "piece.mid",
            lambda: tutti.render(song, GENERAL_MIDI, max_length=3, loops=2),
        ),
        (tutti.BankError, "letter", lambda: tutti.render(song, [GENERAL_MIDI, letter])),
        (tutti.SettingError, "synth.sample-rate", lambda: tutti.render(song, GENERAL_MIDI, rate=100)),
        (
            tutti.SettingError,
            "synth.gian",
            lambda: tutti.render(song, GENERAL_MIDI, settings={"synth.gian": 1}),
        ),
        (tutti.SettingError, "gone.scl", lambda: tutti.render(song, GENERAL_MIDI, scale="gone.scl")),
        (tutti.SettingError, "a.wave2", lambda: tutti.write(song, tmp_path / "a.wave2", GENERAL_MIDI)),
        (tutti.WriteError, "no/a.wav", lambda: tutti.write(song, tmp_path / "no/a.wav", GENERAL_MIDI)),
        (tutti.WriteError, "also an input", lambda: tutti.write(song, song, GENERAL_MIDI, type="wav")),
        (ValueError, "start", lambda: tutti.render(song, GENERAL_MIDI, start=float("nan"))),
        (ValueError, "loops", lambda: tutti.render(song, GENERAL_MIDI, loops=0)),
        (ValueError, "loudness", lambda: tutti.render(song, GENERAL_MIDI, loudness=0)),
        (ValueError, "null byte", lambda: tutti.render(f"{song}\0", GENERAL_MIDI)),
        (TypeError, "lenght", lambda: tutti.render(song, GENERAL_MIDI, lenght=3)),
        (TypeError, "format", lambda: tutti.render(song, GENERAL_MIDI, format="s16")),
        (TypeError, "not int", lambda: tutti.render(3, GENERAL_MIDI)),
    ]
    for kind, text, call in cases:
        with pytest.raises(kind, match=text):
            call()
    assert sorted(tmp_path.iterdir()) == sorted([letter, song])


def test_repairs_are_warnings_about_the_caller(song):
    with pytest.warns(tutti.RepairWarning, match="song in memory") as caught:
        assert len(tutti.render(song.read_bytes()[:-40], GENERAL_MIDI)) > 44100
    assert caught[0].filename == __file__


def test_other_threads_run_while_it_renders():
    """With the GIL kept, the other thread could not set the flag whose signal ends this endless render."""

    class Stop(Exception):
        pass

    def stop(*_):
        raise Stop

    endless = tutti.Song(song_of(*note(0, 1, 60)))
    bank = tutti.Bank(GENERAL_MIDI)
    before = signal.signal(signal.SIGUSR1, stop)
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGUSR1))
    timer.start()
    try:
        with pytest.raises(Stop):
            tutti.write(endless, os.devnull, bank, loops=10**8, allow_long=True)
    finally:
        signal.signal(signal.SIGUSR1, before)


@pytest.mark.parametrize(
    "call",
    [
        "tutti.render(song, bank, loops=10**7, allow_long=True, normalize=True)",
        "tutti.write(song, 'out.flac', bank, loops=10**7, allow_long=True)",
        "tutti.notes(song, loops=10**8, allow_long=True)",
        "tutti.Synth(bank).render_into(np.lib.stride_tricks.as_strided(np.zeros(1, 'f4'), (10**13,), (0,)))",
    ],
)
def test_ctrl_c_ends_it(song, tmp_path, call):
    script = f"""
import numpy as np, os, signal, tutti
song, bank = tutti.Song({str(song)!r}), tutti.Bank({GENERAL_MIDI!r})
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.2)
{call}"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, timeout=60
    )
    assert done.stderr.endswith("KeyboardInterrupt\n")
    assert list(tmp_path.iterdir()) == [song]


def test_a_daemon_thread_may_be_rendering_at_exit(song):
    script = f"""
import threading, time, tutti
def work():
    while True:
        tutti.render({str(song)!r}, {GENERAL_MIDI!r}, duration=0.01)
threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


def resident_bytes():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def test_memory_stays_flat_over_ten_thousand_calls(song):
    bank = tutti.Bank(GENERAL_MIDI)

    def call(count):
        for turn in range(count):
            tutti.render(song, bank, 16000, start=turn % 17 / 10, duration=0.01, stems=turn % 50 == 0)
            if turn % 20 == 0:
                tutti.notes(song)
                next(tutti.blocks(song, bank, frames=64))
                with pytest.raises(tutti.SongError):
                    tutti.render(song, bank, start=9)

    call(200)
    before = resident_bytes()
    call(10000)
    assert resident_bytes() - before < 2 << 20


def test_what_is_kept_of_each_render_costs_only_its_own_size(sine):
    song = tutti.Song([(0, 0.01, 60, 100)])
    tutti.render(song, sine)
    before = resident_bytes()
    kept = [tutti.render(song, sine, duration=0.01)[:8].copy() for _ in range(600)]
    assert np.any(kept) and resident_bytes() - before < 20 << 20


def test_blocks_do_not_hold_the_song():
    most = before = resident_bytes()
    rendered = 0
    for block in tutti.blocks(piece(), GENERAL_MIDI, loops=200):
        most = max(most, resident_bytes())
        rendered += block.nbytes
    assert rendered > 120 << 20
    assert most - before < 40 << 20
