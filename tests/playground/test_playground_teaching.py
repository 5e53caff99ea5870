"""The API's answers for a class: languages, glosses, the stepper and the diagnosis of mistakes."""

import pytest
from playgrounds import NOUNS, ask, client_of
from support import BUNDLED, bundled

import crs
from crs.morphology import workbench_of
from crs.playground import answers, drafts, sentences
from crs.playground.questions import Draft


@pytest.fixture(scope="module")
def client():
    with client_of() as client:
        yield client


def test_another_language_answers_and_the_served_one_stays(client):
    about = client.get("/api/morphology?language=english").json
    assert about["name"] == "english" and about["languages"][0] == "hajic"
    assert sorted(about["languages"]) == BUNDLED
    described = {each["meaning"]: each["description"] for each in about["glossary"]}
    assert described == dict(bundled("english").meanings)
    assert client.get("/api/analyze?word=hopping&language=english").json["readings"]
    assert not ask(client, "analyze", word="hopping")["readings"]
    more = {"rules": "word blog walk", "extend": True, "language": "english"}
    assert ask(client, "analyze", word="blogged", **more)["readings"][0]["lemma"] == "blog"


def test_a_language_is_a_bundled_name_and_never_a_path(client, tmp_path):
    (tmp_path / "mine.crs").write_text(NOUNS)
    for name, said in ((str(tmp_path / "mine.crs"), "unknown language"), ("latn", "'latin'?")):
        assert said in ask(client, "analyze", 400, word="cats", language=name)["error"]


def test_words_are_saved_and_edited_for_the_served_language_alone(tmp_path):
    with client_of("hajic", tmp_path / "my.tsv") as client:
        assert client.get("/api/morphology?language=english").json["saves_to"] is None
        ask(client, "words", 400, lemma="blog", pattern="walk", language="english")
    # Its bundled text would lack the teacher's words, which visitors may not read.
    (tmp_path / "my.tsv").write_text("milý\t1\n", "utf-8")
    with client_of("hajic", tmp_path / "my.tsv", is_exposed=True) as client:
        editable = client.get("/api/starters").json["editable"]
        assert "english" in editable and "hajic" not in editable


def test_an_endless_cell_goes_deeper(client):
    cell = {"lemma": "Großvater", "meanings": "sg,nom,ur", "language": "german"}
    assert "without end" in ask(client, "synth", **cell)["left_out"]
    deeper = client.get("/api/synth", query_string={**cell, "depth": 2}).json["readings"]
    assert [each["form"] for each in deeper] == ["Urgroßvater", "Ururgroßvater"]


@pytest.mark.parametrize(
    ("language", "word", "lemma"),
    [("hajic", "nejnovější", "nový"), ("finnish", "katoilla", "katto")],
)
def test_the_offers_lead_to_just_the_readings(client, language, word, lemma):
    found, waiting = set(), [[]]
    for steps in waiting:
        answer = ask(client, "step", word=word, steps=steps, language=language)
        waiting += [[*steps, offer["step"]] for offer in answer["offers"]]
        if answer["solution"]:
            found.add((answer["state"]["word"], frozenset(answer["state"]["meanings"])))
    assert found == {(lemma, frozenset(each.meanings)) for each in bundled(language).analyze(word)}


def test_a_rule_that_is_not_offered_has_its_reason(client):
    answer = ask(client, "step", word="nový", meanings="comp,masc,sg,nom", steps=["0"], html=True)
    reasons = {each["rule"]: each["reason"] for each in answer["misfits"]}
    assert "L would be 'v'" in reasons["({2}, {comp}, -Lý, -Lejší, {3})"]


@pytest.mark.parametrize(
    ("path", "fields", "said"),
    [
        ("step", {"word": "nový", "steps": ["x"]}, "is no step"),
        ("step", {"word": "nový", "steps": ["99"]}, "no rule 99"),
        ("step", {"word": "nový", "steps": ["0"]}, "rule 0 does not fit"),
        ("gloss", {"text": "a b", "explain": 3}, "has 2 tokens"),
        ("gloss", {"text": "a b", "explain": True}, "whole number"),
        ("table", {"lemma": "nový", "depth": 0}, "whole number"),
    ],
)
def test_bad_requests_are_explained(client, path, fields, said):
    assert said in ask(client, path, 400, **fields)["error"]


def test_a_sentence_has_the_readings_that_its_context_chose():
    czech, text = bundled("czech"), "Prší. Dala knihu na stůl."
    answer = sentences.gloss(czech, text, explain=6, html=True)
    words = [word for sentence in answer["sentences"] for [word] in sentence["words"]]
    assert [word["glosses"] for word in words] == [each.glosses for each in czech.gloss(text)]
    first, second = answer["choice"]["rivals"]
    assert (first["form"], first["meanings"][-1], second["meanings"][-1]) == ("stůl", "acc", "nom")
    assert "accusative" in answer["choice"]["reasons"][0]["text"]
    assert "sg,acc" in answer["html"] and "sg,nom" not in answer["html"]


MISTAKES = [
    "({3}, {masc,sg,nom}, -ý, -ému, {0})",
    "variable S = {s,x,z}\n({3}, {masc,sg,nom}, -S, -Ses#, {0})",
    "({3}, {masc,sg,nom}, -Q, -Qes#, {0})",
    "({3}, {masc,sg,nom}, -[sxz], -[sxz]es#, {0})",
    "({3}, {masc,sg,nom}, -MMý, -MMé#, {0})",
    "phonology\n  q -> x / z _ z",
]


@pytest.mark.parametrize("mistake", MISTAKES)
def test_mistakes_are_diagnosed_as_by_check(mistake, monkeypatch):
    def said(problems):
        return [(each.place.line, each.message, each.remedy) for each in problems]

    hajic = bundled("hajic").with_words({"milý": "1"})
    whole = f"{hajic.expand()}{mistake}"
    expected = said(crs.parse(whole, name=drafts.NAME).check())
    assert expected and said(drafts.Build(Draft(whole, False), None).check()[0]) == expected
    expected = said(hajic.extend(mistake, name=drafts.NAME).check())
    extension = drafts.Build(Draft(mistake, True), workbench_of(hajic).interpreter.description)
    assert expected and said(extension.check()[0]) == expected
    monkeypatch.setattr(drafts, "_MOST_CHECKED_WORDS", 0)
    assert said(extension.check()[0]) == expected


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("table city", "tabel city", 5),
        ("category", "catgory", 1),
        ("= sg pl", "= sing pl", 3),
        ("  pl <S>ies", "  plu <S>ies", 8),
        ("lemma <S>y", "lemma <S>yy", 10),
    ],
)
def test_one_typo_is_one_problem(old, new, line):
    text = f"{NOUNS}word baby city".replace(old, new)
    problems, _ = drafts.Build(Draft(text, False), None).check()
    assert [each.place.line for each in problems] == [line]


def test_many_readings_are_gathered():
    gathered = answers.analyze(bundled("czech"), "nejnovější", html=True)["gathered"]
    selectors = [",".join(each["meanings"]) for each in gathered]
    assert len(selectors) < 6 and "adj,sup,masc,sg,nom|voc" in selectors


def test_sound_rules_are_applied_to_any_forms(client):
    rules = "sounds ipa\nphonology\n  devoicing: [-sonorant] -> [-voice] / _ #"
    answer = ask(client, "apply", underlying=["bund", "bunda"], rules=rules, html=True)
    assert answer["surface"] == {"bund": ["bunt"], "bunda": ["bunda"]} and "—" in answer["html"]
    assert "voice" in ask(client, "sounds", query="b", rules=rules)["text"]
    assert ask(client, "check", rules=rules)["underlying"] == []
    assert ask(client, "check", rules=NOUNS)["underlying"] is None


def test_a_derived_word_has_a_tree_and_its_base_a_family():
    slots = "table noun = <S> number\ntable number\n  pl <S>s\n"
    grammar = crs.parse(f"meanings pl\n{slots}derive small noun -> noun <S>let\nword book noun")
    assert "let" in answers.analyze(grammar, "booklets", html=True)["structure"]
    assert answers.analyze(grammar, "books", html=True)["structure"] is None
    table = answers.table(grammar, "book", html=True)
    assert "booklet" in table["family"] and "number" in table["slots"]
