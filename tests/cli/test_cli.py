"""The command line: formats, streams, exit statuses and unfriendly surroundings."""

import json
import os
import signal

import pytest
from support import run, spawn, unavailable

import crs
from crs import files
from crs.cli.main import COMMANDS

HAJIC = ("-m", "hajic")


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("text", "podlé  podlý  masc,pl,acc\nxyz  ?\n"),
        ("tsv", "podlé\tpodlý\tmasc,pl,acc\tlexicon\nxyz\t\t\tunknown\n"),
        ("flookup", "podlé\tpodlý+masc+pl+acc\n\nxyz\t+?\n\n"),
    ],
)
def test_an_unknown_word_is_a_failure_as_an_argument_and_data_in_a_stream(style, expected):
    assert run("analyze", *HAJIC, "--format", style, "podlé", "xyz") == (1, expected, "")
    assert run("analyze", *HAJIC, "--format", style, stdin="podlé\nxyz\n") == (0, expected, "")


def test_json_is_an_object_a_line():
    lines = run("analyze", *HAJIC, "--format", "json", "podlé", "xyz").out.splitlines()
    assert list(map(json.loads, lines)) == [
        {"form": "podlé", "lemma": "podlý", "meanings": ["masc", "pl", "acc"], "source": "lexicon"},
        {"form": "xyz", "lemma": None, "meanings": [], "source": "unknown"},
    ]


def test_a_stream_of_requests_goes_on_after_a_bad_one():
    result = run("synth", *HAJIC, stdin="podlý\tneg\npodlý\tplural\npodlý\tacc,pl,masc\n")
    assert result[:2] == (2, "podlý\tneg\t\npodlý\tacc,pl,masc\tpodlé\n")
    assert result.err == "standard input:2: unknown meaning 'plural'. Did you mean 'pl'?\n"


def test_options_and_words_mix_and_a_bare_trace_takes_no_value():
    assert run("synth", "podlý", *HAJIC, "masc", "pl,acc").out == "podlé\n"
    assert "SOLUTION" in run("analyze", *HAJIC, "--trace", "podlé").out
    assert run("analyze", *HAJIC, "--", "--trace", "-li").out == "--trace  ?\n-li  ?\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help_with_examples(command):
    result = run(command, "--help")
    assert result.status == 0 and f"  crs {command}" in result.out.split("examples:")[1]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["analize"], "Did you mean 'analyze'"),
        (["analyze", "-m", "latn", "x"], "Did you mean 'latin'"),
        (["analyze", *HAJIC, "-l", "nowhere.tsv", "x"], "nowhere.tsv: error: cannot read"),
        (["analyze", *HAJIC, "--format", "svg", "x"], "add --trace"),
        (["analyze", *HAJIC, "--encoding", "klingon"], "unknown encoding"),
        (["table"], "required: LEMMA. "),
        (["export"], "required: FORMAT. "),
        (["synth", "--frmat", "tsv"], "crs synth --help"),
    ],
)
def test_bad_usage(arguments, said):
    result = run(*arguments)
    assert (result.status, result.out) == (2, "") and said in result.err


@pytest.mark.parametrize("options", [["--format", "tsv"], ["--format", "json"], ["--trace"], []])
def test_a_word_cannot_drive_the_terminal(options):
    result = run("analyze", *HAJIC, *options, "\x1b]0;x\x07\x9b[bold]ý")
    assert "[bold]" in result.out
    assert not set("\x1b\x07\x9b") & set(result.out + result.err)


@pytest.mark.parametrize(
    "env",
    [
        {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
        {"PYTHONIOENCODING": "cp1252"},
        {"HOME": os.devnull, "XDG_CACHE_HOME": "", "XDG_DATA_HOME": ""},
    ],
)
def test_any_locale_and_home(env, tmp_path):
    lexicon = tmp_path / "má slova.tsv"
    lexicon.write_text("živý\t1\n", encoding="utf-8")
    process = spawn("synth", *HAJIC, "-l", lexicon, "živý", "sup,masc,pl,acc", "--trace", env=env)
    out, err = process.communicate()
    assert (out.decode().splitlines()[-1], err) == ("nejživější", b"")


def test_output_does_not_depend_on_the_hash_seed():
    commands = [
        ("table", "-m", "latin", "domus"),
        ("analyze", "ženu", "blafuje", "--guess", "--trace"),
    ]
    for command in commands:
        processes = [spawn(*command, env={"PYTHONHASHSEED": seed}) for seed in "12"]
        first, second = (process.communicate()[0] for process in processes)
        assert first == second != b""


def test_a_closed_pipe_ends_quietly():
    with spawn("analyze", *HAJIC) as process:
        process.stdout.close()
        process.stdin.write("nový\n".encode())
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c_ends_quietly():
    def listen():  # a test run in the background inherits an ignored SIGINT
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with spawn("analyze", *HAJIC, preexec_fn=listen) as process:
        process.stdin.write(b"x\n")
        process.stdin.flush()
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)


def test_a_full_disk_is_a_message():
    if not os.path.exists("/dev/full"):
        unavailable("needs /dev/full")
    with open("/dev/full", "wb") as full:
        process = spawn("table", *HAJIC, "nový", stdout=full)
        error = process.communicate()[1]
    assert (error, process.returncode) == (
        b"crs: cannot write the output: no space left on device\n",
        2,
    )


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "kept.txt"
    files.write_text(path, "old")
    with pytest.raises(crs.FileError, match="no space left"), files.replacing(path) as temporary:
        files.write_text(temporary, "half")
        raise OSError(28, "No space left on device")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept.txt", "old")]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["rossa"], "Did you mean 'rosa'"),
        (["rosa", "perf"], "no form of rosa has perf"),
        (["servus+ne"], "each of its parts has a table: servus, ne"),
    ],
)
def test_a_missing_table_is_explained(words, said):
    result = run("table", "-m", "latin", *words)
    assert (result.status, result.out) == (1, "") and said in result.err
