"""Streams speak flookup's protocol, and workers end with their parent."""

import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest
from support import ROOT, bundled, run

from crs.cli import streams
from crs.cli.questions import SynthesisQuestion
from crs.cli.workers import in_order
from crs.errors import CrsError, LimitError

REQUESTS = ["rosa+noun+fem+sg+gen", "rosa+sg+gen", "rosa+sg+xx", "", "xyz+sg+gen", "rosa", " "]


def blocks_of(*arguments, lines):
    result = run(*arguments, "-m", "latin", stdin="".join(f"{line}\n" for line in lines))
    assert result.out.endswith("\n\n")
    return result.out[:-2].split("\n\n")


def test_flookup_format_answers_every_line():
    answers = ["rosae", "rosae", *["+?"] * 5]
    echoed = [f"{request}\t{answer}" for request, answer in zip(REQUESTS, answers, strict=True)]
    assert blocks_of("synth", "--format", "flookup", lines=REQUESTS) == echoed
    assert blocks_of("synth", "-x", lines=REQUESTS) == answers
    words = ["rosarum", "", "x" * 600]
    assert blocks_of("analyze", "-x", lines=words) == ["rosa+noun+fem+pl+gen", "+?", "+?"]
    assert run("analyze", "-x", "--format", "json", "rosa").status == 2


def test_a_guess_reads_back_as_a_request():
    [block] = blocks_of("analyze", "-x", "--guess", lines=["zorbarum"])
    guess = block.split("\n")[0]
    assert guess.endswith("+?guess")
    assert blocks_of("synth", "--format", "flookup", lines=[guess]) == [f"{guess}\tzorbarum"]


@pytest.mark.parametrize(
    "line", ["Jan Novák,sg,voc", "Jan Novák;sg;voc", "Jan Novák sg,voc", '"Jan Novák",sg,voc']
)
def test_a_phrase_may_stand_in_any_kind_of_row(line):
    output, _ = SynthesisQuestion(bundled("czech"), "stream", False, None).answer(line)
    assert output.startswith("Jan Novák\t") and output.endswith("\tJane Nováku\n")


def test_a_mistyped_meaning_after_a_space_is_not_taken_for_a_phrase():
    with pytest.raises(CrsError, match="unknown meaning 'lco'"):
        SynthesisQuestion(bundled("czech"), "stream", False, None).answer("Praha lco")


def halved(number):
    if number % 2:
        raise LimitError(f"{number} is odd")
    return number // 2


def test_workers_keep_the_order_and_pass_errors_on():
    results = in_order(halved, [*range(0, 40, 2), 7, 8], 3)
    assert [next(results) for _ in range(20)] == list(range(20))
    with pytest.raises(LimitError, match="7 is odd"):
        next(results)
    assert list(in_order(halved, [2, 4], 500)) == [1, 2]


def test_what_was_read_before_a_fault_is_answered():
    def blocks():
        yield from (2, 4)
        raise CrsError("unreadable")

    results = in_order(halved, blocks(), 2)
    assert [next(results), next(results)] == [1, 2]
    with pytest.raises(CrsError, match="unreadable"):
        next(results)


def test_a_worker_that_dies_is_reported():
    with pytest.raises(CrsError, match="a worker process died"):
        list(in_order(os._exit, [1], 2))


SLEEPERS = """
import os, time
from crs.cli.workers import in_order

def sleep(_):
    os.write(1, b"busy\\n")
    time.sleep(600)

if __name__ == "__main__":
    list(in_order(sleep, range(4), 2))
"""


@pytest.mark.skipif(os.name == "nt", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_busy_workers_end_with_their_parent(name, tmp_path):
    """They hold its standard output, so that reaches its end only when they are all gone."""
    (tmp_path / "sleepers.py").write_text(SLEEPERS, encoding="utf-8")
    process = subprocess.Popen(
        [sys.executable, tmp_path / "sleepers.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    assert [process.stdout.readline() for _ in range(2)] == [b"busy\n"] * 2
    process.send_signal(getattr(signal, name))
    assert process.communicate(timeout=60)[0] == b""


@pytest.mark.parametrize("waiting", [0, 5])
def test_a_windows_pipe_is_peeked_into(waiting, monkeypatch):
    monkeypatch.setitem(
        sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=lambda number: -number)
    )
    peek = SimpleNamespace(PeekNamedPipe=lambda handle: {-3: (waiting, 0)}[handle])
    monkeypatch.setitem(sys.modules, "_winapi", peek)
    monkeypatch.setattr(streams, "sys", SimpleNamespace(platform="win32"))
    assert streams._is_readable(3) is bool(waiting)
