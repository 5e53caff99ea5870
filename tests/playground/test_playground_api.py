"""The JSON API: its answers, its guards, and the limits on rules typed into the page."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from playgrounds import NOUNS, RUNAWAY, ask, client_of
from support import bundled

import crs
from crs.playground import drafts, limits, workers
from crs.playground.questions import Draft, VisitorQuestion
from crs.playground.refusals import ApiError
from crs.playground.starter_grammars import bundled_starters, word_line


@pytest.fixture(scope="module")
def client():
    with client_of() as client:
        yield client


def forms(answer):
    return [reading["form"] for reading in answer["readings"]]


def test_analysis_by_get_and_post(client):
    answer = client.get("/api/analyze?word=nejnovější&guess=0").json
    assert answer == ask(client, "analyze", word="nejnovější")
    assert [(each["lemma"], ",".join(each["meanings"])) for each in answer["readings"]] == [
        ("nový", "sup,masc,sg,nom"),
        ("nový", "sup,masc,pl,nom"),
        ("nový", "sup,masc,pl,acc"),
    ]


def test_guesses_are_marked(client):
    assert ask(client, "analyze", word="zlého") == {"readings": []}
    guessed = ask(client, "analyze", word="zlého", guess=True)["readings"]
    assert {each["source"] for each in guessed} == {"guess"}


@pytest.mark.parametrize("meanings", ["sup,masc,pl,acc", ["acc", "pl", "masc", "sup"]])
def test_synthesis(client, meanings):
    assert forms(ask(client, "synth", lemma="podlý", meanings=meanings)) == ["nejpodlejší"]


def test_no_form_has_a_reason(client):
    assert "nový" in ask(client, "synth", lemma="novy")["reason"]
    assert "nový" in ask(client, "table", lemma="novy")["reason"]
    assert ask(client, "table", lemma="podlý", meanings="neg")["reason"].endswith("has neg")


def test_table_and_why_agree_with_the_library(client):
    library = bundled("hajic")
    assert forms(ask(client, "table", lemma="nový")) == [r.form for r in library.table("nový")]
    for form, is_derived in (("novější", True), ("novejší", False)):
        request = {"lemma": "nový", "meanings": "comp,masc,sg,nom", "form": form}
        reason = library.why(**request).reason
        assert ask(client, "why", **request) == {"derived": is_derived, "reason": reason}


def test_proposals(client):
    best = client.get("/api/propose?forms=milý&forms=nemilý").json["proposals"][0]
    assert (best["lemma"], best["pattern"], best["known"]) == ("milý", "1", False)
    assert "nejmilejší" in forms(best)


def test_the_morphology_describes_itself_with_examples_that_work(client):
    about = client.get("/api/morphology").json
    assert (about["api"], about["name"], about["entries"], about["rules"]) == (1, "hajic", 2, 15)
    assert about["saves_to"] is None and "-l" in about["read_only"] and about["examples"]
    for example in about["examples"]:
        assert example["form"] in bundled("hajic").synth(example["lemma"], example["meanings"])


@pytest.mark.parametrize(
    ("path", "fields", "status", "said"),
    [
        ("analyze", {}, 400, "'word' is missing"),
        ("analyze", {"wrod": "a"}, 400, "Did you mean 'word'"),
        ("analyze", {"word": 5}, 400, "holds text"),
        ("analyze", {"word": "a", "guess": "no"}, 400, "true or false"),
        ("analyze", {"word": "a", "view": []}, 400, "one of folded"),
        ("analyze", {"word": "a" * 501}, 422, "limit of 500"),
        ("analyze", {"word": "a" * 2001}, 422, "limit of 2,000"),
        ("synth", {"lemma": "nový", "meanings": "nomm"}, 400, "Did you mean 'nom'"),
        ("propose", {"forms": "a"}, 400, "list of strings"),
        ("propose", {"forms": ["a"] * 51}, 422, "limit of 50"),
        ("check", {"rules": "#" * 100_001}, 422, "limit of 100,000"),
        ("check", {"rules": "#" * 1_000_001}, 413, "limit of 1,000,000"),
        ("words", {"lemma": "a", "pattern": "1"}, 403, "crs serve -l"),
        ("nothing", {}, 404, "nothing at this address"),
    ],
)
def test_bad_requests_are_explained(client, path, fields, status, said):
    assert said in ask(client, path, status, **fields)["error"]


@pytest.mark.parametrize("body", [b"", b"[1]", b"{", b'{"word": "\xff"}', b"[" * 100_000], ids=len)
def test_a_body_that_is_no_json_object(client, body):
    response = client.post("/api/analyze", data=body, content_type="application/json")
    assert (response.status_code, response.json["problems"]) == (400, [])


@pytest.mark.parametrize("query", ["word=a&word=b", "word=a&rules=x", "word=%FD"])
def test_bad_queries(client, query):
    assert client.get(f"/api/analyze?{query}").status_code == 400


def test_half_a_character_is_still_answered(client):
    assert "\\ud800" in ask(client, "synth", lemma="\ud800", html=True)["reason"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8765"}, 200),
        ({"Host": "[::1]:9"}, 200),
        ({"Host": "LOCALHOST:8765", "Origin": "http://localhost:8765"}, 200),
        ({"Sec-Fetch-Site": "same-origin"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 403),
        ({"Host": "localhost.other.example"}, 403),
        ({"Host": "127.0.0.1.other.example"}, 403),
        ({"Host": "192.0.2.7"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:3000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_host_and_origin(client, headers, status):
    assert client.get("/api/analyze?word=a", headers=headers).status_code == status
    assert client.post("/api/analyze", json={"word": "a"}, headers=headers).status_code == status


def test_a_plain_form_cannot_post_and_a_link_cannot_save(client):
    response = client.post("/api/analyze", data='{"word": "a"}', content_type="text/plain")
    assert response.status_code == 415
    assert client.get("/api/words?lemma=a&pattern=1").status_code == 405


def test_the_page_can_be_linked_to_but_not_framed(client):
    with client.get("/", headers={"Sec-Fetch-Site": "cross-site"}) as response:
        policy = response.headers["Content-Security-Policy"]
        assert response.status_code == 200
    assert "script-src 'self';" in policy and "frame-ancestors 'none'" in policy
    assert client.get("/", headers={"Host": "other.example"}).status_code == 403
    assert client.get("/static/..%2Fapp.py").status_code == 404


def test_an_exposed_server_is_read_only_and_keeps_its_files_to_itself(tmp_path):
    grammar, lexicon = tmp_path / "mine.crs", tmp_path / "words.tsv"
    grammar.write_text(f"# a private remark\n{NOUNS}")
    with client_of(grammar, lexicon) as client:
        assert "a private remark" in client.get("/api/starters").text
    with client_of(grammar, lexicon, is_exposed=True, names=["Class.example"]) as client:
        assert "read-only" in ask(client, "words", 403, lemma="dog", pattern="cat")["error"]
        assert "a private remark" not in client.get("/api/starters").text
        assert tmp_path.name not in client.get("/api/morphology").text
        for host, status in (("192.0.2.7:80", 200), ("class.example", 200), ("x.example", 403)):
            assert client.get("/api/analyze?word=a", headers={"Host": host}).status_code == status
    assert [path.name for path in tmp_path.iterdir()] == ["mine.crs"]


def test_rules_of_ones_own_change_nothing_for_others(client):
    assert forms(ask(client, "table", lemma="city", rules=NOUNS)) == ["city", "cities"]
    assert not ask(client, "analyze", word="nového", rules=NOUNS)["readings"]
    assert not ask(client, "analyze", word="cities")["readings"]


def test_an_extension_reaches_the_served_words(client):
    rules = "meanings fem\n({3}, {fem,sg,nom}, -ý, -á#, {0})\nword milý =podlý"
    assert ask(client, "check", rules=rules, extend=True)["problems"] == []
    for lemma, form in (("nový", "nová"), ("milý", "milá")):
        answer = ask(client, "synth", lemma=lemma, meanings="fem,sg,nom", rules=rules, extend=True)
        assert forms(answer) == [form]


def test_checking_an_extension_leaves_the_large_lexicon_out(monkeypatch):
    monkeypatch.setattr(drafts, "_MOST_CHECKED_WORDS", 100)
    served = crs.parse(NOUNS).with_words({f"w{n}": "cat" for n in range(500)})
    draft = Draft("word new =w250\nword odd city", extends=True)
    problems, description = drafts.Build(draft, served._workbench.interpreter.description).check()
    assert set(description.dictionary) == {"cat", "city", "w250", "new", "odd"}
    assert [(each.place.line, each.severity) for each in problems] == [(2, "warning")]


def test_errors_have_their_place(client):
    rules = NOUNS.replace("pl <S>ies", "plu <S>ies")
    answer = ask(client, "check", rules=rules)
    [problem] = answer["problems"]
    assert not answer["ok"] and (problem["file"], problem["line"], problem["column"]) == (
        "<rules>",
        8,
        3,
    )
    assert ask(client, "analyze", 422, word="cats", rules=rules)["problems"] == [problem]


@pytest.mark.parametrize("extend", [False, True])
@pytest.mark.parametrize("line", ["include {}", "lexicon {}", "tags x {}", "include hajic"])
def test_typed_rules_read_no_file(client, tmp_path, line, extend):
    (tmp_path / "notes").write_text("confidential\n")
    draft = {"rules": line.format(tmp_path / "notes"), "extend": extend}
    for answer in (ask(client, "check", **draft), ask(client, "analyze", 422, word="a", **draft)):
        assert [each["message"] for each in answer["problems"]] == [
            "these rules may not read files"
        ]


def test_a_runaway_is_stopped_and_its_worker_replaced(client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(limits, "QUESTION_SECONDS", 0.2)
        assert "time limit of 0.2 s" in ask(client, "table", 422, lemma="x", rules=RUNAWAY)["error"]
    assert ask(client, "check", rules=NOUNS)["ok"]


def test_the_clock_stops_what_the_processor_limit_does_not(client, monkeypatch):
    monkeypatch.setattr(limits, "QUESTION_SECONDS", 1000)
    monkeypatch.setattr(limits, "CLOCK_FACTOR", 0.0003)
    assert "time limit" in ask(client, "table", 422, lemma="x", rules=RUNAWAY)["error"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
def test_the_memory_limit(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY_BYTES", 50_000_000)
    monkeypatch.setattr(limits, "QUESTION_SECONDS", 60)
    with client_of() as client:
        assert (
            "memory limit of 50 MB" in ask(client, "table", 422, lemma="x", rules=RUNAWAY)["error"]
        )
        assert ask(client, "check", rules=NOUNS)["ok"]


@pytest.fixture
def runaway_started(monkeypatch):
    """An event that is set once a worker has been taken for the runaway rules."""
    started, ask = threading.Event(), workers.Worker.ask

    def watched(worker, question, recipe):
        if question.draft == Draft(RUNAWAY, False):
            started.set()
        return ask(worker, question, recipe)

    monkeypatch.setattr(workers.Worker, "ask", watched)
    monkeypatch.setattr(limits, "QUESTION_SECONDS", 1000)
    return started


def test_others_are_answered_while_a_runaway_runs(runaway_started):
    with ThreadPoolExecutor() as threads, client_of() as client:
        other = client.application.test_client()
        runaway = threads.submit(other.post, "/api/table", json={"lemma": "x", "rules": RUNAWAY})
        assert runaway_started.wait(60)
        assert ask(client, "analyze", word="nového")["readings"]
        assert ask(client, "analyze", word="cities", rules=NOUNS)["readings"]
        assert not runaway.done()


def test_a_full_queue_is_refused(runaway_started, monkeypatch):
    monkeypatch.setattr(limits, "WAITING_REQUESTS", 0)
    question = VisitorQuestion("table", {"lemma": "x"}, Draft(RUNAWAY, False))
    with ThreadPoolExecutor() as threads, closing(workers.Pool(1)) as pool:
        threads.submit(pool.ask, question, None)
        assert runaway_started.wait(60)
        with pytest.raises(ApiError, match="busy"):
            pool.ask(question, None)


def meaning_of(morphology):
    description = morphology._workbench.interpreter.description
    rules = [
        (rule.labels, rule.meanings, repr(rule.left), repr(rule.right), rule.continuations)
        for rule in description.system.rules
    ]
    return description.dictionary, rules


@pytest.mark.parametrize("name", [name for name in bundled_starters() if name != "first-steps"])
def test_a_starter_is_its_bundled_morphology(name):
    starter = drafts.Build(Draft(bundled_starters()[name], False), None).morphology
    assert meaning_of(starter) == meaning_of(bundled(name))


@pytest.mark.parametrize("lemma", ["ice cream", "#tag", 'a"b', "a\\b", "\\a", "„a“", "a→b", "<S>"])
def test_a_word_line_holds_any_lemma(lemma):
    assert crs.parse(NOUNS + word_line([lemma, "cat"])).synth(lemma, "pl") == [f"{lemma}s"]
