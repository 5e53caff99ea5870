"""lexc, xfst and att, compiled by foma and HFST, answer as the engine does."""

import itertools
import random
from functools import cache

import pytest
from export_support import (
    CYCLES,
    OTHER_SCRIPTS,
    analyses,
    awkward,
    exported,
    readings_of,
    sample,
    tool,
    with_rules,
)
from grammars_at_random import grammars
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import BUNDLED, bundled

import crs
from crs.errors import LimitError, RequestError
from crs.export.writing import export

FORMATS = ("lexc", "xfst", "att")
each_format = pytest.mark.parametrize("format", FORMATS)
each_compiler = pytest.mark.parametrize("compiler", ["foma", "hfst"])
SHORT_WORDS = ["".join(w) for n in range(1, 7) for w in itertools.product("ab", repeat=n)]

COMPOUNDS = """
category pos = noun clitic
category number = sg pl
meanings link
bound link clitic
capitals İ=i
table noun : noun
  sg <S>
  pl <S>e / ge<S>
  link <S>s
word Tag noun
word platz noun
word İş noun
word que 0 clitic
word ne 0 clitic
"""


def by_foma(path):
    """Compile a file, and return the function that looks words up in it."""
    commands = {
        ".lexc": [f"read lexc {path.name}"],
        ".xfst": [f"source {path.name}"],
        ".att": [f"read att {path.name}", "minimize net"],
    }[path.suffix]
    if path.suffix == ".att":
        commands[0] += ".spaced"
        spaced = path.read_text("utf-8").replace("@_SPACE_@", " ")
        path.with_suffix(".att.spaced").write_text(spaced, "utf-8")
    binary = path.with_suffix(".foma")
    binary.unlink(missing_ok=True)
    options = [each for line in [*commands, f"save stack {binary.name}"] for each in ("-e", line)]
    tool("foma", *options, "-s", folder=path.parent)
    return lambda words, down=False: answers(["flookup", *["-i"] * down, binary], words)


def by_hfst(path):
    binary, inverse = path.with_suffix(".hfst"), path.with_suffix(".inverse")
    if path.suffix == ".xfst":
        script = f"source {path.name}\nsave stack {binary.name}\n"
        tool("hfst-xfst", "-q", stdin=script, folder=path.parent)
    else:
        tool("hfst-lexc" if path.suffix == ".lexc" else "hfst-txt2fst", path, "-o", binary)
    tool("hfst-invert", binary, "-o", inverse)

    def look_up(words, down=False):
        tool("hfst-fst2fst", "-w", binary if down else inverse, "-o", path.with_suffix(".hfstol"))
        return answers(["hfst-lookup", "-q", path.with_suffix(".hfstol")], words)

    return look_up


def answers(command, words):
    found = {word: [] for word in words}
    for line in filter(None, tool(*command, stdin="".join(f"{w}\n" for w in words)).split("\n")):
        word, answer = line.split("\t")[:2]
        if not answer.endswith("+?"):
            found[word].append(answer)
    return {word: sorted(each) for word, each in found.items()}


def compiled(compiler, morphology, format, folder, **options):
    path = exported(morphology, format, folder, **options)
    return by_foma(path) if compiler == "foma" else by_hfst(path)


def tagged(lemma, meanings):
    return "+".join([lemma, *meanings])


def expected(morphology, words, lemmas=None):
    return {w: sorted(tagged(*each) for each in analyses(morphology, w, lemmas)) for w in words}


def by_reading(readings):
    forms = {}
    for form, lemma, meanings in sorted(readings):
        forms.setdefault(tagged(lemma, meanings), []).append(form)
    return forms


def distinct(found):
    return {word: sorted(set(each)) for word, each in found.items()}


@each_format
@each_compiler
def test_awkward_words_in_both_directions(compiler, format, tmp_path):
    morphology = awkward(*OTHER_SCRIPTS)
    look_up = compiled(compiler, morphology, format, tmp_path)
    readings = readings_of(morphology)
    words = sorted({form for form, _, _ in readings} | {"a", "1", "New", "18-luku"})
    assert look_up(words) == expected(morphology, words)
    assert look_up(list(by_reading(readings)), down=True) == by_reading(readings)


@cache
def questions(name):
    """Forms of a sample and, where there are compounds, pairs of them, with their readings."""
    morphology, lemmas = bundled(name), sample(name)
    forms = sorted({form for form, _, _ in readings_of(morphology, lemmas, laps=3)})
    choose = random.Random(0)
    words = choose.sample(forms, min(len(forms), 300))
    if morphology._workbench.interpreter.description.settings.compounds:
        pairs = itertools.product(lemmas[:4], lemmas[-3:])
        words = words[:20] + [first + last.lower() for first, last in pairs]
    return expected(morphology, sorted(set(words)), lemmas)


@each_format
@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_morphologies(name, format, tmp_path):
    wanted = questions(name)
    path = exported(bundled(name), format, tmp_path, lemmas=sample(name))
    assert by_foma(path)(list(wanted)) == wanted
    # hfst-xfst takes seconds over a longer script.
    if format != "xfst" or path.stat().st_size < 20_000:
        assert distinct(by_hfst(path)(list(wanted))) == wanted


def test_lexc_lists_stems_and_not_forms(tmp_path):
    stems = ["".join(letters) for letters in itertools.product("bdkpt", "aeiou", "mnv")]
    morphology = bundled("hajic").with_words({f"{stem}ý": "1" for stem in stems})
    few = exported(bundled("hajic"), "lexc", tmp_path).read_text("utf-8")
    many = exported(morphology, "lexc", tmp_path).read_text("utf-8")
    assert many.count("LEXICON") == few.count("LEXICON")
    # A line after each of no prefix, ne, nej and nejne.
    assert many.count("\n") - few.count("\n") == 4 * len(set(stems) - {"nov"})


def test_two_entries_that_share_a_reading_give_it_once(tmp_path):
    rules = "({1},{a},X,Xs,{0})\n({2},{a},X,Xs,{0})\n({2},{b},Xp,Xb,{0})\nword top 2"
    look_up = compiled("foma", with_rules(rules), "lexc", tmp_path)
    assert look_up(["tops", "tob"]) == {"tops": ["top+a"], "tob": ["top+b"]}


def test_a_suffix_that_is_a_combining_mark(tmp_path):
    morphology = with_rules("({1},{a},X,X\u0301,{0})\n({1},{b},X,Xs,{0})", ["aq"])
    look_up = compiled("foma", morphology, "lexc", tmp_path)
    assert look_up(["aq\u0301", "aqs"]) == {"aq\u0301": ["aq+a"], "aqs": ["aq+b"]}


@each_format
@pytest.mark.parametrize("name", CYCLES)
def test_cycles_stay_cycles(name, format, tmp_path):
    rules, *affixes = CYCLES[name]
    morphology = with_rules(rules)
    choose = random.Random(0)

    def some():
        return "".join(choose.choices(choose.sample(affixes, 2), k=choose.choice([0, 0, 1, 3, 9])))

    words = {form for form, _, _ in readings_of(morphology, laps=7 if name != "harmony" else 4)}
    words |= {some() + choose.choice(["top", "el"]) + some() for _ in range(200)}
    wanted = expected(morphology, sorted(words))
    path = exported(morphology, format, tmp_path)
    assert by_foma(path)(sorted(words)) == wanted
    assert distinct(by_hfst(path)(sorted(words))) == wanted


def test_german_repeats_ur_without_end(tmp_path):
    look_up = compiled("foma", bundled("german"), "lexc", tmp_path, lemmas=["Großvater", "Haus"])
    words = ["Ur" + "ur" * 20 + "großvätern", "Hausururgroßvater", "Urgroßvaterhaus"]
    wanted = expected(bundled("german"), words, ["Großvater", "Haus"])
    assert all(wanted.values())
    assert look_up(words) == wanted


@pytest.mark.parametrize("right", ["XX", "geXt"])
def test_a_cycle_that_is_not_finite_state_needs_a_depth(right, tmp_path):
    morphology = with_rules(f"({{1}},{{a}},X,{right},{{1}})\n({{1}},{{}},X,X,{{0}})", ["el"])
    with pytest.raises(RequestError, match=r"el has no last form.*1 → 1.*--depth"):
        exported(morphology, "lexc", tmp_path)
    assert not list(tmp_path.iterdir())
    path = exported(morphology, "lexc", tmp_path, depth=1)
    assert "! Left out: the forms of el that go round" in path.read_text("utf-8")
    once = right.replace("X", "el")
    twice = right.replace("X", once)
    assert by_foma(path)(["el", once, twice]) == {"el": ["el"], once: ["el+a"], twice: []}


@each_format
@pytest.mark.parametrize(
    "rules",
    [
        "compound link+ noun",
        "compound {} clitic",
        "compound link+ noun\ncompound noun clitic",
        "compound noun|link|clitic+ noun|clitic",
    ],
)
def test_compounds_and_clitics(rules, format, tmp_path):
    morphology = crs.parse(COMPOUNDS + rules)
    parts = ["Tag", "tags", "Tags", "platze", "geplatz", "platzs", "iş", "İşs", "que", "ne"]
    words = ["".join(each) for n in (1, 2, 3) for each in itertools.product(parts, repeat=n)]
    wanted = expected(morphology, words)
    assert wanted["Tags"] == wanted["que"] == []
    path = exported(morphology, format, tmp_path)
    look_up = by_foma(path)
    assert distinct(look_up(words)) == distinct(by_hfst(path)(words)) == wanted
    # +platz begins with the tag +pl.
    forms = look_up(sorted({reading for each in wanted.values() for reading in each}), down=True)
    assert all(word in forms[reading] for word in words for reading in wanted[word])


@each_format
@each_compiler
def test_a_morphology_with_no_forms(compiler, format, tmp_path):
    look_up = compiled(compiler, with_rules("({1},{a},Xq,X,{0})"), format, tmp_path)
    assert look_up(["top", "a"]) == {"top": [], "a": []}


SOUNDS = """\
meanings pl again link
segments ch
variable V = [aeiou]
table ending
  pl     <S>+pl
  link   <S>+i
table repeated
  again  <S>+Na
table noun = repeated* ending?
word tach noun
word pid noun
phonology
  N -> m / V + _
  N -> ∅
  ch -> k , d -> t / _ .#.
  ∅ -> e , pl -> s / + _
  + -> ∅
"""


@pytest.mark.parametrize("more", ["", "bound link\ncompound link {}\n"], ids=["", "compounds"])
@pytest.mark.parametrize("format", ["lexc", "xfst", "att"])
@pytest.mark.parametrize("compiler", ["foma", "hfst"])
def test_sound_rules_above_a_cycle(compiler, format, more, tmp_path):
    morphology = crs.parse(SOUNDS + more)
    words = [form for form, *_ in readings_of(morphology, laps=4)] + ["tach", "pideipit", "pid+pl"]
    found = compiled(compiler, morphology, format, tmp_path)(words)
    assert distinct(found) == expected(morphology, words)
    assert found["tacheaemaemaes"] and bool(found["pideipit"]) == bool(more)
    script = (tmp_path / f"out.{format}").read_text(encoding="utf-8")
    assert (".o. RULE1" in script or ".o. JOIN" in script) == (format == "xfst" and not more)


def test_a_control_character_is_refused(tmp_path):
    with pytest.raises(RequestError, match="control character"):
        exported(bundled("hajic").with_words({"a\x07ý": "1"}), "lexc", tmp_path)


def test_att_says_how_foma_reads_its_spaces(tmp_path):
    assert "sed" in export(awkward()._workbench.interpreter, "att", tmp_path / "a")[-1]
    assert export(bundled("hajic")._workbench.interpreter, "att", tmp_path / "a") == []


@settings(max_examples=25)
@given(grammar=grammars(cyclic=True), format=st.sampled_from(FORMATS))
def test_random_grammars(grammar, format, tmp_path_factory):
    morphology = crs.parse(grammar.text)
    readings = readings_of(morphology, laps=None)
    words = sorted({*SHORT_WORDS, *(form for form, _, _ in readings if form)})
    wanted = {word: sorted(tagged(*r[1:]) for r in readings if r[0] == word) for word in words}
    path = exported(morphology, format, tmp_path_factory.mktemp("random"))
    look_up = by_foma(path)
    assert look_up(words) == distinct(by_hfst(path)(words)) == wanted
    assert look_up(list(by_reading(readings)), down=True) == by_reading(readings)


@st.composite
def growing_grammars(draw):
    """A random grammar with a rule or two that lengthen the word and stay at their label."""
    grammar = draw(grammars())
    for _ in range(draw(st.integers(1, 2))):
        label = frozenset({draw(st.sampled_from([label for _, label in grammar.entries])) or 1})
        left = draw(st.sampled_from(["X", "X", "Xa", "bX", "Y"]))
        letters = draw(st.text("ab", min_size=1, max_size=2))
        right = draw(st.sampled_from([left + letters, letters + left]))
        meanings = draw(st.sampled_from([frozenset(), frozenset("o")]))
        grammar.rules.append((label, meanings, left, right, label))
    grammar.rules.append((label, frozenset(), "X", "X" + grammar.boundary, frozenset({0})))
    return grammar


@settings(max_examples=10)
@given(grammar=growing_grammars(), format=st.sampled_from(FORMATS))
def test_random_endless_grammars(grammar, format, tmp_path_factory):
    morphology = crs.parse(grammar.text)
    try:
        path = exported(morphology, format, tmp_path_factory.mktemp("endless"))
    except (RequestError, LimitError):
        assume(False)
    assert distinct(by_foma(path)(SHORT_WORDS)) == expected(morphology, SHORT_WORDS)
