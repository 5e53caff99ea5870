"""Templates give the general route's output, and tags and tables need no rules."""

import pytest
from compiling import backend_of, compiled, has_loaded_rules
from grammars_at_random import MEANINGS, grammars, subsets
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BUNDLED, bundled, need_module, run

import crs
from crs.cli.questions import AnalysisQuestion, SynthesisQuestion
from crs.explain.mistakes.misplaced_sound_rules import suspect_labels
from crs.lookup.spellings import cleaned_word
from crs.morphology import workbench_of

need_module("ducer")
STYLES = ("text", "tsv", "json", "flookup", "flookup -x")
GRAMMAR = """\
category pos = noun num
category number = sg pl
meanings link and
open noun
hyphen -
bound link
shape [0-9]+|[IVX]+ = num
prefix [0-9]+|ex on noun
clitic ll = and on noun,sg
grid number by pos
tags ud
  noun NOUN
  num  NUM
  sg   Number=Sing
  pl   Number=Plur
table n : noun
  sg    <S>
  pl    <S>s / un<S>
  link  <S>o
word cat n
word cats n
word Cat n
word Vi n
word VI 0
word o"k n
word İz n
word iz n
word straße n
word a-b n
"""
CLITICS = "meanings enclitic\nbound enclitic\ncompound noun enclitic\nword que 0 enclitic\n"
PIECES = ["cat", "Cat", "CAT", "s", "o", "un", "VI", "Vi", "12", "ex", "ll", "-", "que", "QUE"]
PIECES += [
    'o"k',
    "İz",
    "straße",
    "STRASSE",
    "a-b",
    " ",
    "\t",
    "\\",
    "\x01",
    "e\u0301",
    "\u200d",
    "?",
]
WORDS = st.lists(
    st.lists(st.sampled_from(PIECES), max_size=3).map("".join), min_size=1, max_size=30
)


@pytest.fixture(scope="module", params=["", CLITICS, "capitals SS=ss/ß\n"])
def pair(request):
    interpreted = crs.parse(GRAMMAR + request.param)
    return interpreted, compiled(interpreted)


def agreeing_lines(question, fast, lines):
    """Those that the shortcut answers, once each answer is found to be the interpreter's."""
    answers = question._replace(morphology=fast).shortcut()(lines)
    answered = {line: answer for line, answer in zip(lines, answers, strict=True) if answer}
    for line, answer in answered.items():
        assert (answer.decode(), "") == question.answer(line)
    return set(answered)


@settings(max_examples=60)
@given(WORDS, st.sampled_from(STYLES), st.sampled_from([None, "ud"]), st.booleans())
def test_analysis_by_templates_is_the_interpreters(pair, words, style, tags, is_layered):
    interpreted, fast = (m.with_words({"ll": "n", "uncat": "n"}) if is_layered else m for m in pair)
    usual = ["cats", "Cats", "CATS", "dog"]
    question = AnalysisQuestion(interpreted, style, False, tags)
    assert agreeing_lines(question, fast, usual + words) >= set(usual)
    for word in map(cleaned_word, words):
        assert fast.analyze(word) == interpreted.analyze(word)
    assert list(fast.analyze_many(usual + words)) == list(map(interpreted.analyze, usual + words))


@pytest.mark.parametrize("style", [*STYLES[1:], "stream"])
def test_synthesis_by_templates_is_the_interpreters(pair, style):
    lemmas = ["cat", "Cat", 'o"k', "VI", "a-b", "dog", "12cat", ""]
    rests = ["", "\tpl", "+pl", "+noun+sg", "\t SG ", '\t"pl"', "\tlink", "\tsg,and", "\tx", "+pl+"]
    lines = [lemma + rest for lemma in lemmas for rest in [*rests, "+pl+?guess", "\tpl\tsg", " pl"]]
    question = SynthesisQuestion(pair[0], style, False, None)
    assert "cat\tpl" in agreeing_lines(question, pair[1], lines)


@settings(max_examples=40)
@given(grammars(), st.sampled_from(STYLES))
def test_templates_on_random_grammars(grammar, style):
    interpreted = crs.parse(grammar.text)
    lemmas = dict(grammar.entries)
    forms = {f for x in lemmas for cell in subsets(MEANINGS) for f in interpreted.synth(x, cell)}
    words = [*sorted(forms - {""})[:40], "x"]
    question = AnalysisQuestion(interpreted, style, False, None)
    assert agreeing_lines(question, compiled(interpreted), words) == set(words)


def test_tags_and_tables_come_from_the_index():
    latin, fast = bundled("latin"), compiled(bundled("latin"))
    for lemma in ("rosa", "amare", "esse", "bonus", "qui"):
        for narrowing in ("", "pl"):
            assert str(fast.table(lemma, narrowing)) == str(latin.table(lemma, narrowing)) != ""
        for scheme in ("ud", "unimorph"):
            tags = [[m.tag(each, scheme) for each in m.table(lemma)] for m in (fast, latin)]
            assert tags[0] == tags[1]
    for lemma, tags in (("rosa", "N;GEN;PL"), ("amare", "V;IND;PRS;1;SG")):
        assert fast.synth(lemma, tags, tags="unimorph") == latin.synth(lemma, tags, tags="unimorph")
    assert not has_loaded_rules(fast)


def test_variants_from_a_compiled_file_are_checked_only_if_a_suspect_rule_can_touch_them():
    latin = compiled(bundled("latin"))
    assert workbench_of(latin).warnings_on(list(latin.table("rosa"))) == []
    assert not has_loaded_rules(latin)
    own = compiled(
        crs.parse('variable X = .*\nvariable Y = .*\n({1}, {}, "XNY", "XmY", {0})\nword aNaN 1\n')
    )
    bench = workbench_of(own)
    [warning] = bench.warnings_on(bench.inflect("aNaN", "", False, None))
    assert "at 2 sites" in str(warning)


@pytest.mark.parametrize("name", BUNDLED)
def test_no_bundled_word_gets_a_warning(name):
    bench = workbench_of(bundled(name))
    description = bench.interpreter.description
    suspects = suspect_labels(description.system)
    for lemma, labels in description.dictionary.items():
        for label in suspects.intersection(labels):
            assert not bench.warnings_on(bench.interpreter.first_paradigm(lemma, label)[:2])


def test_a_faulty_scheme_in_an_index_is_reported_at_its_line(tmp_path):
    (tmp_path / "g.crs").write_text(GRAMMAR.replace("num  NUM", "nmu  NUM"), encoding="utf-8")
    run("compile", "-m", tmp_path / "g.crs", "-o", tmp_path / "g.crsc")
    result = run("analyze", "-m", tmp_path / "g.crsc", "--tags", "ud", "cat")
    assert result.status == 2 and "g.crs:13:" in result.err and "'nmu'" in result.err


def test_compounds_from_an_index_are_the_interpreters():
    for name, words in {
        "german": ["Arbeitszimmer", "KINDERGARTEN", "Urgroßvaterhaus", "Haushaushäuser", "Hausx"],
        "latin": ["rosaque", "Rosaque", "ROSAQUE", "que", "quisque", "amatne", "rosa", "xque"],
    }.items():
        fast = compiled(bundled(name))
        assert [fast.analyze(w) for w in words] == [bundled(name).analyze(w) for w in words]
        assert fast.analyze(words[0])[0].parts and not has_loaded_rules(fast)


CYCLE = "meanings again\ntable re\n  again re<S>\ntable v\n  {} <S>\n  then re*\nword do v\n"


@pytest.mark.filterwarnings("ignore:do has more such forms")
def test_an_endless_entry_has_its_short_forms_in_the_index_and_the_rest_by_the_rules():
    interpreted = crs.parse(CYCLE)
    fast = compiled(interpreted)
    longest = backend_of(fast).index.longest
    words = ["re" * count + "do" for count in range(longest)]
    assert all(fast.analyze(word) for word in words if len(word) <= longest)
    assert not has_loaded_rules(fast)
    assert [fast.analyze(word) for word in words] == [interpreted.analyze(word) for word in words]
    assert fast.synth("do", "again") == interpreted.synth("do", "again")
    assert str(fast.table("do")) == str(interpreted.table("do"))
    question = AnalysisQuestion(interpreted, "tsv", False, None)
    assert "redo" in agreeing_lines(question, fast, words)


def test_a_cycle_that_branches_gets_a_shorter_bound():
    interpreted = crs.parse(CYCLE.replace("re<S>", "a<S> / b<S>"))
    fast = compiled(interpreted)
    assert 8 <= backend_of(fast).index.longest < 20
    for word in ["ab" * count + end for count in range(11) for end in ("do", "ado", "od")]:
        assert fast.analyze(word) == interpreted.analyze(word)


@pytest.mark.parametrize("sounds", ["V -> ∅ / _ + V\n  k -> qu / _ + i", "o (->) u"])
def test_an_endless_entry_under_sound_rules_has_its_short_forms_in_the_index(sounds):
    interpreted = crs.parse(
        "meanings dim\nvariable V = [io]\ntable size\n  dim <S>+itl\ntable end\n  {} <S>+o\n"
        f"table noun = size* end\nword kiko noun\nphonology\n  {sounds}\n  + -> ∅\n  i -> ∅ / _ t"
    )
    fast = compiled(interpreted)
    longest = backend_of(fast).index.longest
    words = [each.form for each in interpreted.table("kiko", depth=longest // 2 + 2)]
    assert all(fast.analyze(word) for word in words if len(word) <= longest)
    assert not has_loaded_rules(fast)
    assert max(map(len, words)) > longest
    assert [fast.analyze(word) for word in words] == [interpreted.analyze(word) for word in words]
