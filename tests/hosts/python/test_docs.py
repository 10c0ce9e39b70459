"""The manual's examples run, and the package documents itself."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import GENERAL_MIDI, piece

import tutti

ROOT = Path(__file__).parents[3]
PAGE = ROOT / "docs/python.md"
EXAMPLES = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text() + PAGE.read_text(), re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_example_runs_and_prints_what_its_comments_say(example, tmp_path):
    (tmp_path / "corpus").mkdir()
    for seed, name in enumerate(["song.mid", "corpus/a.mid", "corpus/b.mid"]):
        piece(seed, seconds=12).save(tmp_path / name)
    os.symlink(GENERAL_MIDI, tmp_path / "bank.sf2")
    (tmp_path / "example.py").write_text(example)
    done = subprocess.run(
        [sys.executable, "example.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines() == re.findall(r"print\(.*\)  # (.*)", example) != []


def test_all_that_is_public_has_a_docstring_and_is_on_the_page():
    assert EXAMPLES
    for name in set(tutti.__all__) - {"__version__"}:
        public = getattr(tutti, name)
        assert public.__doc__ and name in PAGE.read_text(), name
        for member, value in vars(public).items() if inspect.isclass(public) else ():
            assert member.startswith("_") or value.__doc__, f"{name}.{member}"
