"""pip builds a wheel from the committed tree, which then works alone."""

import os
import subprocess
import sys
from pathlib import Path

from conftest import GENERAL_MIDI

import tutti

ROOT = Path(__file__).parents[3]


def test_a_wheel_from_a_git_url_renders_without_the_checkout(tmp_path, song):
    environment = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "LD_LIBRARY_PATH")
    }

    def call(*command):
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stdout.decode() + done.stderr.decode()
        return done.stdout

    call(sys.executable, "-m", "venv", "--system-site-packages", "venv")
    python = tmp_path / "venv/bin/python"
    call(
        python,
        "-m",
        "pip",
        "wheel",
        "--no-index",
        "--no-build-isolation",
        "--no-deps",
        "--no-cache-dir",
        f"git+file://{ROOT}",
    )
    (wheel,) = tmp_path.glob(f"tutti-{tutti.__version__}-*.whl")
    call(python, "-m", "pip", "install", "--no-index", wheel)

    (package,) = tmp_path.glob("venv/lib/*/site-packages/tutti")
    (native,) = package.glob("_native*.so")
    assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
    assert b"tutti" not in b"".join(
        line for line in call("readelf", "-d", native).splitlines() if b"NEEDED" in line
    )
    assert call("nm", "--dynamic", "--defined-only", "-j", native) == b"PyInit__native\n"
    script = f"import sys, tutti; sys.stdout.buffer.write(tutti.render({str(song)!r}, {GENERAL_MIDI!r}))"
    assert call(python, "-c", script) == tutti.render(song, GENERAL_MIDI).tobytes()
