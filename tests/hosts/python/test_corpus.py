"""Batches: the program's report, and render_tree() on a real Dask cluster."""

import json
import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import GENERAL_MIDI, files_of, note, piece, run, song_of
from distributed import Client, LocalCluster

import tutti

FLAGS = ["-f", GENERAL_MIDI, "--type", "flac", "--mono", "--labels", "--loudness", -23, "--max-length", 600]
OPTIONS = {"type": "flac", "mono": True, "labels": True, "loudness": -23, "max_length": 600}


@pytest.fixture
def corpus(tmp_path):
    songs = tmp_path / "songs"
    for number in range(24):
        (songs / f"part {number % 3}").mkdir(parents=True, exist_ok=True)
        piece(number, seconds=20).save(songs / f"part {number % 3}" / f"{number}.mid")
    shutil.copy(songs / "part 0/0.mid", songs / "part 0/0.kar")
    shutil.copy(songs / "part 0/0.mid", songs / os.fsdecode(b'caf\xe9 "a\\b".mid'))
    (songs / "cut.mid").write_bytes((songs / "part 0/0.mid").read_bytes()[:-40])
    (songs / "letter.mid").write_text("Dear reader")
    song_of(*note(0, 1000, 60)).save(songs / "long.mid")
    return songs


def lines_of(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def by_the_program(corpus, *more):
    """The files and the report, with the output's folder free again."""
    out, report = corpus.parent / "out", corpus.parent / "program.jsonl"
    run("render", corpus, "-o", out, "--report", report, *FLAGS, *more, code=1)
    files = files_of(out)
    shutil.rmtree(out)
    return files, lines_of(report)


def test_the_report_has_a_line_for_each_song(corpus):
    files, lines = by_the_program(corpus)
    named = {os.path.relpath(line["song"], corpus): line for line in lines}
    assert len(lines) == len(named) == 29 and len(files) == 2 * 27
    assert all(os.path.exists(line["song"]) for line in lines)
    assert named["letter.mid"]["status"] == "failed" and "letter.mid" in named["letter.mid"]["error"]
    assert named["long.mid"]["status"] == "too long" and "1000.0 s" in named["long.mid"]["error"]
    assert "cut.mid" in named["cut.mid"]["warnings"][0]
    sound = tutti.render(corpus / "part 1/4.mid", GENERAL_MIDI, mono=True, loudness=-23)
    assert named["part 1/4.mid"] == {
        "song": str(corpus / "part 1/4.mid"),
        "output": str(corpus.parent / "out/part 1/4.flac"),
        "status": "rendered",
        "seconds": len(sound) / 44100,
        "peak": float(abs(sound).max()),
        "warnings": [],
    }


def test_a_song_that_is_too_long_is_no_failure(corpus, tmp_path):
    done = run(
        "render", corpus / "long.mid", "-f", GENERAL_MIDI, "--max-length", 999, "--report", "-", cwd=tmp_path
    )
    assert json.loads(done.stdout)["status"] == "too long"
    assert not (tmp_path / "long.wav").exists()


@pytest.mark.parametrize(
    "flags, code, text",
    [
        (["--loudness", 3], 2, b"--loudness cannot be 3"),
        (["--loudness", -20, "--normalize"], 2, b"choose one"),
        (["--max-length", -1], 2, b"--max-length cannot be -1"),
        (["--labels", "-o", "-"], 2, b"--labels writes several files"),
        (["--report", "piece.mid"], 1, b"it holds a song or a bank"),
        (["--report", "no/report"], 1, b"cannot write no/report"),
        (["--report", "/dev/full"], 1, b"No space left"),
    ],
)
def test_the_program_refuses(song, flags, code, text):
    before = song.read_bytes()
    assert text in run("render", song, "-f", GENERAL_MIDI, *flags, code=code, cwd=song.parent).stderr
    assert song.read_bytes() == before


@pytest.mark.parametrize("second", ["program", "python"])
@pytest.mark.parametrize("first", ["program", "python"])
def test_either_resumes_the_others_batch(corpus, tmp_path, first, second):
    songs, out, report = corpus / "part 1", tmp_path / "out", tmp_path / "report.jsonl"

    def render(who):
        if who == "program":
            run("render", songs, "-o", out, "--report", report, "--skip-existing", "--duration", 1, *FLAGS)
        else:
            with ThreadPoolExecutor(2) as pool:
                tutti.render_tree(pool, songs, out, GENERAL_MIDI, report=report, duration=1, **OPTIONS)

    render(first)
    files, lines = files_of(out), lines_of(report)
    # As after a kill: a song is missing, another's labels are, and the last line is cut.
    (out / "1.flac").unlink()
    (out / "10.notes.csv").unlink()
    # An editor on Windows has saved it since.
    report.write_bytes(b"\xef\xbb\xbf" + report.read_bytes()[:-9].replace(b"\n", b"\r\n"))
    (out / "13.flac").write_bytes(b"kept")
    render(second)
    assert files_of(out) == {**files, "13.flac": b"kept"}
    assert lines_of(report) == lines[:-1] + [
        {"song": lines[-1]["song"], "output": lines[-1]["output"], "status": "exists"}
    ]


def test_only_this_batchs_leftovers_are_removed(song, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    others = {".tutti-4-other.wav", ".tutti-5-piece 2.wav", ".hidden"}
    for name in (".tutti-1-piece.wav", ".tutti-2-piece-ch03.wav", ".tutti-3-piece.notes.csv", *others):
        (out / name).touch()
    with ThreadPoolExecutor(1) as pool:
        tutti.render_tree(pool, [song], out, GENERAL_MIDI)
    assert set(files_of(out)) == {"piece.wav", *others}


def test_a_fault_of_the_whole_batch_raises(song, tmp_path):
    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(tutti.BankError, match="gone.sf2"):
            tutti.render_tree(pool, song, tmp_path / "out", "gone.sf2")
        with pytest.raises(tutti.SettingError, match="audio.file.type"):
            tutti.render_tree(pool, song, tmp_path / "out", GENERAL_MIDI, type="wax")
        with pytest.raises(tutti.WriteError, match="something other than a report"):
            tutti.render_tree(pool, song, tmp_path / "out", GENERAL_MIDI, report=song)
    assert list(tmp_path.iterdir()) == [song]


def test_a_cluster_renders_each_song_once_although_a_worker_is_killed(corpus, tmp_path):
    files, lines = by_the_program(corpus)
    out, report = tmp_path / "out", tmp_path / "report.jsonl"
    seen = []

    def bytes_read():
        with open("/proc/self/io") as file:
            return int(file.readline().split()[1])

    with LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=str(tmp_path / "dask"),
    ) as cluster, Client(cluster) as client:
        client.run(lambda: __import__("tutti") and None)
        workers = client.run(os.getpid)
        victim, survivor = workers
        read_before = client.run(bytes_read)[survivor]

        def progress(done, total, line):
            seen.append((done, total, line["song"]))
            if done == 4:
                assert client.processing()[victim]
                os.kill(workers[victim], signal.SIGKILL)

        returned = tutti.render_tree(
            client, corpus, out, tutti.Bank(GENERAL_MIDI), report=report, progress=progress, **OPTIONS
        )
        after = client.run(bytes_read)
    assert victim not in after
    assert 1 <= (after[survivor] - read_before) / os.path.getsize(GENERAL_MIDI) < 1.9
    assert files_of(out) == files
    assert returned == lines_of(report) == lines
    assert [entry[:2] for entry in seen] == [(done, 29) for done in range(1, 30)]
    assert sorted(entry[2] for entry in seen) == sorted(line["song"] for line in lines)
