"""Bank, and Synth."""

import multiprocessing
import os
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import mido
import numpy as np
import pytest
from conftest import GENERAL_MIDI, note, piece, pitch, song_of

import tutti


def spoil(path):
    """Only a bank that is in memory survives damage that leaves the file's size and date as they were."""
    status = path.stat()
    with open(path, "r+b") as file:
        file.write(bytes(status.st_size))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def heard(font):
    return round(pitch(tutti.render([(0, 0.5, 69, 100)], font, mono=True)))


def test_a_bank_describes_itself():
    bank = tutti.Bank(GENERAL_MIDI, offset=1)
    assert (bank.path, bank.title, len(bank.presets)) == (GENERAL_MIDI, "TimGM6mb1.sf2", 136)
    assert bank.presets[0] == tutti.Preset(1, 0, "Piano 1")
    assert tutti.Bank().presets


def test_later_banks_win_unless_they_are_moved_away(sine, tmp_path):
    octave = tmp_path / "octave.sfz"
    octave.write_text("<region> sample=*sine transpose=12")
    assert heard([sine, tutti.Bank(octave)]) == 880
    assert heard((octave, str(sine))) == 440
    assert heard([sine, tutti.Bank(octave, offset=1)]) == 440
    settings = {"synth.default-soundfont": octave}
    assert round(pitch(tutti.render([(0, 0.5, 69, 100)], mono=True, settings=settings))) == 880


def test_a_path_is_read_once_until_its_file_changes(sine):
    assert heard(sine) == 440
    spoil(sine)
    assert heard(sine) == heard(pickle.loads(pickle.dumps(tutti.Bank(sine)))) == 440
    sine.write_text("<region> sample=*sine transpose=-12")
    assert heard(sine) == 220


def test_threads_read_a_bank_once_and_share_it(tmp_path):
    path = tmp_path / "odd.sfz"
    # Long enough to read that the threads meet.
    path.write_text("<region> sample=*saw no_such_opcode=1" + "\n// nothing" * 1_000_000)
    songs = [tutti.Song(piece(seed)) for seed in range(8)]
    with pytest.warns(tutti.RepairWarning, match="no_such_opcode") as caught, ThreadPoolExecutor(4) as pool:
        sounds = list(pool.map(lambda song: tutti.render(song, path), songs))
    assert len(caught) == 1
    assert all(np.array_equal(sound, tutti.render(song, path)) for sound, song in zip(sounds, songs))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_bank_is_pickled_by_path_for_other_processes(sine, method, monkeypatch):
    monkeypatch.chdir(sine.parent)
    bank = tutti.Bank(sine.name, offset=3)
    monkeypatch.chdir("/")
    assert len(pickle.dumps(bank)) < 100 + len(str(sine))
    assert pickle.loads(pickle.dumps(bank)).offset == 3
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(heard, [bank] * 4) == [440] * 4
        with pytest.raises(tutti.BankError, match="gone.sf2"):
            pool.apply(heard, ["gone.sf2"])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_is_safe_while_other_threads_read_and_render(sine, song):
    bank = tutti.Bank(GENERAL_MIDI)
    expected = tutti.render(song, bank, duration=0.3)
    stop = threading.Event()

    def busy():
        while not stop.is_set():
            os.utime(sine)
            tutti.render(song, [bank, sine], duration=0.05, cores=2)

    def child():
        assert np.array_equal(tutti.render(song, bank, duration=0.3, cores=2), expected)
        assert heard(sine) == 440

    with ThreadPoolExecutor(2) as pool:
        others = [pool.submit(busy) for _ in range(2)]
        try:
            for _ in range(40):
                process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
                process.start()
                process.join(60)
                assert process.exitcode == 0
        finally:
            stop.set()
    assert [other.result() for other in others] == [None, None]


def test_a_synth_gives_the_samples_of_a_song_with_its_events():
    song = song_of(
        (0, mido.Message("program_change", program=40)),
        (0, mido.Message("control_change", control=91, value=99)),
        (0.2, mido.Message("pitchwheel", pitch=-3000)),
        (0.25, mido.Message("aftertouch", value=80)),
        *note(0.01, 0.5, 60),
    )
    expected = tutti.render(song, GENERAL_MIDI, duration=1)

    def played():
        synth = tutti.Synth(GENERAL_MIDI)
        synth.note_off(0, 60, offset=22050)
        synth.program_change(0, 40)
        synth.send([0xB0, 91, 99])
        synth.send(mido.MetaMessage("text"))
        synth.note_on(0, 60, offset=441)
        synth.pitch_bend(0, -3000, offset=8820)
        synth.send(mido.Message("aftertouch", value=80), offset=11025)
        return synth

    synth = played()
    assert np.array_equal(np.concatenate([synth.render(100), synth.render(0), synth.render(44000)]), expected)
    assert synth.frame == 44100
    assert np.array_equal(played().render(44100, mono=True), (expected[:, 0] + expected[:, 1]) / 2)
    planar = np.zeros((2, 44100), np.float32)
    played().render_into(planar.T)
    assert np.array_equal(planar.T, expected)


def test_a_synth_is_set_reset_and_refuses_what_is_wrong(sine):
    synth = tutti.Synth([GENERAL_MIDI, tutti.Bank(sine, offset=5)], 16000, {"synth.reverb.active": False})
    synth.select_preset(3, 5, 0)
    synth.select_preset(4, 128, 0)
    synth.control_change(3, 7, 127)
    synth.note_on(3, 69)
    loud = synth.render(8000, mono=True)
    assert (round(pitch(loud, 16000)), synth.voices, synth.silent) == (440, 1, False)
    synth.set("synth.gain", synth.get("synth.gain") / 2)
    assert synth.render(8000, mono=True)[4000:].max() == pytest.approx(loud[4000:].max() / 2, rel=0.01)
    synth.reset()
    assert not synth.render(8000)[4000:].any() and synth.silent

    frozen = np.zeros((9, 2), np.float32)
    frozen.flags.writeable = False
    for call in (
        lambda: synth.note_on(256, 60),
        lambda: synth.note_on(0, 60, 128),
        lambda: synth.note_on(0, 60, offset=-1),
        lambda: synth.select_preset(0, 77, 0),
        lambda: synth.render_into(np.zeros((9, 2))),
        lambda: synth.render_into(np.zeros((2, 9), np.float32)),
        lambda: synth.render_into(frozen),
    ):
        with pytest.raises(ValueError):
            call()
    with pytest.raises(tutti.SettingError, match="synth.sample-rate"):
        synth.set("synth.sample-rate", 8000)
