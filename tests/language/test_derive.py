"""What a `derive` line means: each case is also run on the grammar's expansion."""

import pickle

import pytest
from word_formation import PLAIN, PLAIN_TABLES, SOUNDED, brackets, readings

import crs


def read(text, word):
    morphology = crs.parse(text)
    found = readings(morphology, word)
    assert readings(crs.parse(morphology.expand()), word) == found
    for reading in morphology.analyze(word):
        assert word in morphology.synth(reading.lemma, reading.meanings)
    return found


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("unlockable", ["unlockable adj"]),
        ("ununlocked", ["ununlock verb,past"]),
        ("lockered", ["locker verb,past"]),
        ("lockerers", ["lockerer noun,pl"]),
        ("knowable", ["knowable adj"]),
        ("unknowable", ["unknowable adj"]),
        ("unknow", []),
        ("happyable", []),
        ("lockedable", []),
        ("unable", []),
    ],
)
@pytest.mark.parametrize("text", [PLAIN, SOUNDED], ids=["plain", "sounded"])
def test_cycles_conversion_and_opting_out(text, word, expected):
    assert read(text, word) == expected


def test_a_derived_word_has_the_features_of_its_new_pattern_alone():
    text = """category gender = masc neut\ncategory number = sg pl
table noun\n  sg <S>\n  pl <S>e\ntable small : neut\n  sg|pl <S>
derive dim noun -> small <S>chen\nword Tisch noun masc"""
    assert read(text, "Tischchen") == ["Tischchen neut,sg", "Tischchen neut,pl"]
    assert crs.parse(text).synth("Tischchen", "masc,sg") == []
    assert str(crs.parse(text).table("Tischchen")).startswith("Tischchen (neut; pattern small)")


@pytest.mark.parametrize(
    ("source", "bases"),
    [
        ("cat", "a b c"),
        ("fox", "b"),
        ("odd", "c"),
        ("fox|odd", "b c"),
        ("masc", "b d"),
        ("noun,masc", "b"),
        ("gender", "b d"),
        ("1|0", "e f"),
        ("{}", "a b c d e f"),
    ],
)
def test_what_a_line_takes(source, bases):
    text = f"""category gender = masc fem\nmeanings noun x\nvariable - = .*
table cat : noun\n  {{}} <S>\ntable fox extends cat : masc\nexception odd\ntable other\n  {{}} <S>
({{1}}, {{}}, -, -, {{0}})
derive d fox|cat|other|1|0 -> -\nderive ish {source} -> 0 x <S>ish
word a cat\nword b fox\nword c cat odd\nword d other masc\nword e 1\nword f 0"""
    made = [base for base in "abcdef" if read(text, f"{base}ish")]
    assert " ".join(made) == bases


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("word locker noun pl=lockeren", []),
        ("word locker verb", ["locker noun,pl"]),
        ("table odd : noun\n  sg <S>\nword locker odd", []),
    ],
)
@pytest.mark.parametrize("text", [PLAIN, SOUNDED], ids=["plain", "sounded"])
def test_a_listed_word_of_the_same_class_blocks(text, entry, expected):
    assert read(f"{text}\n{entry}", "lockers") == expected


def test_blocking_by_kinship_where_no_meaning_tells_the_class():
    text = "meanings past\ntable verb\n  past <S>ed\nderive un verb -> verb un<S>\nword do verb\n"
    assert read(text, "undoed") == ["undo past"]
    assert read(f"{text}word undo verb past=undid", "undoed") == []


def test_an_added_lexicon_feeds_blocks_and_opts_out():
    rows = [["zip", "verb"], ["tie", "verb", "able=-"], ["sew", "=tie"], ["locker", "noun", "pl=-"]]
    morphology = crs.parse(PLAIN).with_words(rows)
    words = ["unzipable", "tieable", "sewable", "unsew", "lockers"]
    assert [word for word in words if morphology.analyze(word)] == ["unzipable", "unsew"]


def test_the_first_line_of_a_name_that_fits_applies():
    lines = "derive n verb -> noun <S>e -> <S>ion\nderive n verb -> noun <S>ment\n"
    text = f"{PLAIN_TABLES}{lines}word create verb\nword pay verb"
    assert crs.parse(text).family("create").lemmas == ["creation"]
    assert [bool(read(text, word)) for word in ("payment", "createment")] == [True, False]


def test_a_form_may_have_variants_alternations_and_the_stems_of_its_base():
    text = """table verb\n  lemma <S>are\n  stem supine = <S>at\n  {} <S>o\ntable noun\n  {} <S>
alternation weaken\n  <A>a<B>are -> <A>i<B>are
derive agent verb -> noun <supine>or / <supine>rix\nderive con verb -> noun con<S|weaken>
word amare verb\nword secare verb supine=sect\nword nare verb supine=-\nword salare verb"""
    morphology = crs.parse(text)
    assert morphology.family("secare").lemmas == ["sector", "sectrix", "consecare"]
    assert morphology.family("nare").lemmas == ["connare"]
    assert all(read(text, word) for word in ("amatrix", "sector", "consilare"))
    assert read(text, "secator") == read(text, "consalare") == []


@pytest.mark.parametrize("text", [PLAIN, SOUNDED], ids=["plain", "sounded"])
@pytest.mark.parametrize("boundary", ["", 'boundary "#"'])
def test_a_prefixed_word_can_inflect_like_its_base(text, boundary):
    text += f"\n{boundary}\nderive re verb -> = re<S>\nword write verb past=wrote"
    assert read(text, "rerewrote") == ["rerewrite verb,past"]
    assert read(text, "relocked") == ["relock verb,past"]
    assert read(text, "rewrited") == read(text, "rewriteed") == []
    assert "[[re [write]] able]" in brackets(
        crs.parse(text), "rewritable" if "phonology" in text else "rewriteable"
    )


def test_sound_rules_spell_the_lemma_and_apply_once_to_the_whole_word():
    text = """meanings pl\ntable noun\n  {} <S>\n  pl <S>+e\nderive ig noun -> noun <S>+ig
phonology\n  d -> t , g -> k / _ .#.\n  + -> ∅\nword sand noun"""
    assert crs.parse(text).table("sandik").cells == {
        frozenset(): ["sandik"],
        frozenset({"pl"}): ["sandige"],
    }
    assert read(text, "sandige") == ["sandik pl"]
    assert read(text, "sandike") == read(text, "santik") == []


def test_a_cycle_that_shortens_words():
    text = f"{PLAIN_TABLES}variable C = [bcdfgklmnprst]\nderive clip noun -> noun <S>C -> <S>\n"
    morphology = crs.parse(f"{text}word lists noun")
    assert [len(morphology.analyze(word)) for word in ("li", "lo", "l")] == [1, 0, 0]


def test_back_formation_beside_affixes_that_repeat():
    text = f"{PLAIN}derive back noun -> verb <S>or -> <S>\nderive act verb -> noun <S>\n"
    assert read(f"{text}word editor noun", "unedited") == ["unedit verb,past"]
    assert read(text, "edited") == []


def test_a_search_with_no_end_names_its_cycle(monkeypatch):
    monkeypatch.setattr("crs.base.limits.BASES", 300)
    monkeypatch.setattr("crs.base.limits.SEARCH_STEPS", 2_000)
    text = f"{PLAIN}variable C = [kt]\nderive clip verb -> verb <S>C -> <S>"
    with pytest.raises(crs.LimitError, match="the cycle clip → clip"):
        crs.parse(text).analyze("zoo")


def test_a_long_word_needs_no_deep_recursion():
    morphology, word = crs.parse(PLAIN), "un" * 240 + "lock"
    assert readings(morphology, word) == [f"{word} verb"]
    assert brackets(morphology, word) == ["[un " * 240 + "[lock]" + "]" * 240]
    assert "∈ D, listed" in morphology.trace(word).render()


def test_a_morphology_with_derived_words_pickles():
    assert readings(pickle.loads(pickle.dumps(crs.parse(SOUNDED))), "lovers") == ["lover noun,pl"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("derive", "expected a name, a base and `->`"),
        ("derive able verb adjective <S>able", "expected a name, a base and `->`"),
        ("derive verb -> adjective <S>able", "expected a name, a base and `->`"),
        ("derive able verb -> <S>able", "expected a pattern and one form"),
        ("derive able verb -> adjective", "expected a pattern and one form"),
        ("derive able verb -> adjective <S>able <S>ible", "expected a pattern and one form"),
        ("derive able vreb -> adjective <S>able", "Did you mean 'verb'"),
        ("derive able verb -> adjectiv <S>able", "Did you mean 'adjective'"),
        ("derive able adjective,sg -> noun <S>able", "mixes patterns and meanings"),
        ("derive able verb -> adjective able", "as in <S>able"),
        ("derive able verb -> adjective -able", "as in <S>able"),
        ("derive able verb -> adjective <T>able", "has the stem <T>"),
        ("derive able verb -> adjective <S|nothing>able", "unknown table 'nothing'"),
        ("derive able verb -> adjective <S>able[sg]", "has no meanings"),
        ("derive able verb -> noun pl=men <S>able", "one word's form"),
        ("derive able verb -> = <S>able", "only a word that adds a prefix"),
    ],
)
def test_a_faulty_line(line, message):
    with pytest.raises(crs.FileError, match=message) as raised:
        crs.parse(f"{line}\n{PLAIN_TABLES}")
    assert [problem.place.line for problem in raised.value.problems] == [1]


@pytest.mark.parametrize(
    "rows", ["dim <S>chen then small\ntable small\n  neut,sg <S>", "dim,neut,sg <S>chen"]
)
def test_check_advises_derive_for_a_row_that_changes_the_gender(rows):
    text = f"category gender = masc neut\nmeanings sg dim\ntable noun\n  sg <S>\n  {rows}\n"
    [problem] = crs.parse(f"{text}word Tisch noun masc").check()
    assert problem.message.endswith("for dim: its words are masc, and this makes neut")
    assert problem.remedy.endswith("derive dim noun -> PATTERN <S>chen")
    assert crs.parse(f"{text}word Tisch noun masc\nword Haus noun neut").check() == []


def test_a_cycle_of_tables_is_advised_to_be_derivation():
    with pytest.raises(crs.FileError, match="makes a new word"):
        crs.parse("meanings rev\ntable V\n  rev un<S> then V")
