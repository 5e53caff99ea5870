"""Words saved from the playground, and the `crs serve` command itself."""

import codecs
import json
import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playgrounds import NOUNS, RUNAWAY, client_of, serving
from support import need_module, run

import crs
from crs.cli import serve
from crs.language.reading.sources import Source
from crs.learn.appending import with_entry
from crs.playground import server, service
from crs.playground.saving import entry_of

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and links")


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    path = tmp_path_factory.mktemp("saving") / "má slova.tsv"
    with client_of(crs.parse(NOUNS), path) as client:
        yield client, path


@pytest.fixture
def client(shared):
    shared[1].unlink(missing_ok=True)
    return shared[0]


@pytest.fixture
def lexicon(shared, client):
    return shared[1]


def add(client, lemma, pattern="cat", *columns):
    return client.post("/api/words", json={"lemma": lemma, "pattern": pattern, "columns": columns})


def lemmas(client, word):
    return [r["lemma"] for r in client.post("/api/analyze", json={"word": word}).json["readings"]]


def post(address, path, **fields):
    headers = {"Content-Type": "application/json"}
    request = Request(f"{address}api/{path}", json.dumps(fields).encode(), headers)
    with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
        return json.load(response)


def test_the_first_word_makes_the_file_and_works_at_once(client, lexicon):
    assert lemmas(client, "oxen") == [] and not lexicon.exists()
    assert add(client, "ox", "cat", "pl=oxen").status_code == 201
    assert lexicon.read_text() == "ox\tcat\tpl=oxen\n"
    assert lemmas(client, "oxen") == ["ox"]


def test_a_known_entry_is_not_saved_twice(client, lexicon):
    answers = [
        add(client, *entry).json["added"] for entry in [["dog"], ["dog"], ["dog", "=cat"], ["cat"]]
    ]
    assert answers == [True, False, False, False]
    assert lexicon.read_text() == "dog\tcat\n"


@pytest.mark.parametrize(
    ("before", "added"),
    [
        ("# mine\n\ndog\tcat  # a pet\n", "žák\tcat\tsg,pl=x\n"),
        ("# only a comment", "\nžák\tcat\tsg,pl=x\n"),
        ("dog\tcat\r\nrat\tcat", "\r\nžák\tcat\tsg,pl=x\r\n"),
        ("dog\tcat\r", "žák\tcat\tsg,pl=x\r"),
        ("dog;cat;;\r\n", "žák;cat;sg,pl=x\r\n"),
        ('"dog","cat"\n', 'žák,cat,"sg,pl=x"\n'),
        ("dog cat\n", "žák cat sg,pl=x\n"),
        ("lemma,pattern\n", 'žák,cat,"sg,pl=x"\n'),
        ("sep=;\ndog;cat\n", "žák;cat;sg,pl=x\n"),
        ("My words\nnote;pattern;lemma\na pet;cat;dog\n", ";cat;žák;sg,pl=x\n"),
        ("lemma\tpattern\tgloss\n", "žák\tcat\t\tsg,pl=x\n"),
    ],
)
@pytest.mark.parametrize(
    ("mark", "codec", "named"),
    [
        (b"", "utf-8", None),
        (codecs.BOM_UTF8, "utf-8", None),
        (codecs.BOM_UTF16_LE, "utf-16-le", None),
        (codecs.BOM_UTF16_BE, "utf-16-be", "cp1250"),
        (codecs.BOM_UTF32_LE, "utf-32-le", None),
        (b"", "utf-16-le", None),
        (b"", "cp1250", "cp1250"),
        (b"", "iso-8859-2", "latin2"),
    ],
)
def test_the_file_keeps_its_ways(before, added, mark, codec, named):
    source = Source("words", mark + before.encode(codec), None, named)
    assert with_entry(source, ["žák", "cat", "sg,pl=x"]).data == source.data + added.encode(codec)


def test_utf8_stays_utf8_whatever_code_page_is_named():
    source = Source("words", "kůň\tcat\n".encode(), None, "cp1250")
    assert with_entry(source, ["žák", "cat"]).data.decode() == "kůň\tcat\nžák\tcat\n"


def test_a_letter_that_the_code_page_lacks():
    with pytest.raises(crs.CrsError, match=r"has no 'ж'\s+Save it as UTF-8"):
        with_entry(Source("words", "kůň\tcat\n".encode("cp1250"), None, "cp1250"), ["ж", "cat"])


def test_a_spreadsheet_is_given_no_formula():
    assert with_entry(Source("new.csv", b""), ["=1+1", "=cat"]).data == b"\\=1+1,'=cat\n"


@given(
    st.sampled_from(["", "dog\tcat\n", "dog;cat\n", "dog,cat", "dog cat\n", "pattern,lemma\n"]),
    st.text("ab \t\n\r\x85\u2028\u00a0;,\"'#\\=", max_size=6),
)
def test_any_lemma_is_refused_or_becomes_exactly_one_entry(before, lemma):
    base, source = crs.parse(NOUNS)._workbench.backend, Source("words", before.encode())
    try:
        entry = entry_of(lemma, "cat")
        longer = with_entry(source, entry)
    except crs.CrsError:
        assert not lemma.isalpha()
        return
    old, new = (base.with_lexicon(each).interpreter.description for each in (source, longer))
    assert new.dictionary == {**old.dictionary, entry[0]: ("cat",)}


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        (["a\nb"], "line end"),
        (["a\tcity"], "a tab"),
        (["a\u2028b"], "control character"),
        (["a", "cat\nb\tcat"], "line end"),
        (["a", "cat", "pl=b sg=c"], "holds a space"),
        (["a", "cat", "#note"], "would not read back"),
        (["a #b"], "would not read back"),
        ([" "], "may not be empty"),
        (["a", "cta"], "not saved: unknown pattern 'cta'. Did you mean 'cat'?"),
        (["a", "=nobody"], "no entry 'nobody'"),
        (["a", "cat", "dual=b"], "unknown meaning"),
        (["a", "city"], "no forms"),
    ],
)
def test_a_bad_entry_leaves_the_file_alone(client, lexicon, entry, said):
    lexicon.write_text("dog\tcat\n")
    response = add(client, *entry)
    assert response.status_code in (400, 422) and said in response.json["error"]
    assert lexicon.read_text() == "dog\tcat\n"
    assert lemmas(client, "dogs") == ["dog"]


def test_changes_in_an_editor_are_followed(client, lexicon):
    lexicon.write_text("dog\tcta\n")
    [problem] = add(client, "rat").json["problems"]
    assert (problem["line"], lexicon.read_text()) == (1, "dog\tcta\n")
    lexicon.write_text("dog\tcat\n")
    assert lemmas(client, "dogs") == ["dog"]


def test_an_editor_that_saves_during_a_save_loses_nothing(client, lexicon, monkeypatch):
    def interrupted(source, entry):
        lexicon.write_text("# edited\ndog\tcat\n")
        return with_entry(source, entry)

    monkeypatch.setattr(service, "with_entry", interrupted)
    assert add(client, "rat").status_code == 201
    assert lexicon.read_text() == "# edited\ndog\tcat\nrat\tcat\n"


def test_a_full_disk_loses_nothing(client, lexicon, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    lexicon.write_text("dog\tcat\n")
    monkeypatch.setattr(os, "fsync", full)
    assert "no space left" in add(client, "rat").json["error"]
    assert (lexicon.read_text(), lemmas(client, "rats")) == ("dog\tcat\n", [])
    assert not list(lexicon.parent.glob("*.tmp"))


def test_a_write_protected_file_is_respected(client, lexicon, monkeypatch):
    lexicon.write_text("dog\tcat\n")
    monkeypatch.setattr(os, "access", lambda path, _: os.path.isdir(path))
    assert "not a writable file" in add(client, "rat").json["error"]


def test_a_workbook_is_served_but_not_written(client, lexicon):
    workbook = need_module("openpyxl").Workbook()
    workbook.active.append(["dog", "cat"])
    workbook.save(lexicon)
    before = lexicon.read_bytes()
    assert lemmas(client, "dogs") == ["dog"]
    assert "is a workbook" in add(client, "rat").json["error"]
    assert lexicon.read_bytes() == before


@posix_only
def test_a_linked_lexicon_that_the_patterns_name_too(tmp_path):
    real, link, grammar = tmp_path / "real.tsv", tmp_path / "link.tsv", tmp_path / "g.crs"
    real.write_text("dog\tcat\n")
    real.chmod(0o640)
    link.symlink_to(real)
    grammar.write_text(f"{NOUNS}lexicon real.tsv\n")
    with client_of(grammar, link) as client:
        assert add(client, "rat").status_code == 201
        assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640
        real.write_text("rat\tcat\n")
        assert (lemmas(client, "dogs"), lemmas(client, "rats")) == ([], ["rat"])


def test_threads_of_two_servers_lose_nothing(tmp_path):
    lexicon = tmp_path / "words.tsv"
    words = [f"{letter}ový" for letter in "abcdefghijklmpqr"]
    arguments = ("-m", "hajic", "-l", lexicon)
    with serving(*arguments) as (_, one), serving(*arguments) as (_, two):
        with ThreadPoolExecutor(8) as threads:
            saves = [
                threads.submit(post, address, "words", lemma=word, pattern="1")
                for word in words
                for address in (one, two)
            ]
        assert sum(save.result()["added"] for save in saves) == len(words)
        for address in (one, two):
            assert all(post(address, "analyze", word=f"ne{word}")["readings"] for word in words)
    assert sorted(lexicon.read_text("utf-8").splitlines()) == [f"{word}\t1" for word in words]


@posix_only
def test_ctrl_c_ends_the_server_and_its_workers():
    with ThreadPoolExecutor() as threads, serving("-m", "hajic") as (process, address):
        assert address.startswith("http://127.0.0.1:")
        threads.submit(post, address, "table", lemma="x", rules=RUNAWAY)
        assert post(address, "analyze", word="nového")["readings"]
        process.send_signal(signal.SIGINT)
        # The workers share this pipe, so it ends only when they have.
        said = process.communicate(timeout=60)[1].decode()
    assert process.returncode == 0
    assert [line.split()[0] for line in said.splitlines()] == ["Serving", "Words"]


def test_a_public_name_makes_the_server_read_only(tmp_path):
    lexicon = tmp_path / "words.tsv"
    lexicon.write_text("milý\t1\n", "utf-8")
    with serving("-m", "hajic", "-l", lexicon, "--allow-host", "class.example") as (_, address):
        assert post(address, "analyze", word="milého")["readings"]
        with pytest.raises(HTTPError, match="403"):
            post(address, "words", lemma="zlý", pattern="1")


@pytest.mark.parametrize(
    ("host", "is_exposed"),
    [("127.0.0.1", False), ("::1", False), ("0.0.0.0", True), ("::", True), ("192.0.2.7", True)],
)
def test_any_address_but_loopback_is_exposed(host, is_exposed):
    assert server.is_exposed(SimpleNamespace(getsockname=lambda: (host, 80))) is is_exposed


def test_a_busy_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", "-m", "hajic", "--port", port)
    assert result.status == 2 and f"port {port} is in use" in result.err


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--port", "70000"], "from 0 to 65535"),
        (["--allow-host", "http://a.example"], "a bare name"),
        (["-l", "no/such/folder.tsv"], "no folder"),
        (["-l", "absent.tsv", "-l", "new.tsv"], "absent.tsv: error: cannot read"),
    ],
)
def test_bad_starts(arguments, said):
    result = run("serve", "-m", "hajic", "--port", "0", *arguments)
    assert result.status == 2 and said in result.err


def test_without_the_web_extra(monkeypatch):
    monkeypatch.setattr(serve, "find_spec", lambda name: None if name == "flask" else name)
    assert run("serve") == (2, "", "crs: serve needs the web extra; run: pip install flask\n")
