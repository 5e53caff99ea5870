"""A user's file does not depend on which names a library happens to have."""

import re

import pytest
from support import BUNDLED, ROOT

import crs
from crs.morphology import workbench_of

LIBRARY = """
library toy
  shares V
  once-free End Vowel K
  alone V = whole
  changed drop = It used to drop two letters.
  models old.tsv
category number = sg pl
category kind = given surname
feature poss = number
styles coll
variable V = [aeiou]
variable whole = .*[aeiou]
variable End = [^s]*
variable Vowel = [aeiou]
variable K = [kg]
variable secret = [xy]
alternation soft
  <S>K<pre> -> <S>K<pre>j
alternation drop
  <S>a -> <S>
exception short
  pl <S>
table noun : given
  lemma <S>a
  sg          <S>a / <S>e[coll]
  pl          <S|soft>i
  sg,poss.pl  <S>o
word kota noun
word lisa noun short
word Mara noun surname pl=<S|soft>ove
"""


@pytest.fixture
def toy(tmp_path):
    (tmp_path / "old.tsv").write_text("junka\tnoun\tshort\n", encoding="utf-8")
    (tmp_path / "toy.crs").write_text(LIBRARY, encoding="utf-8")
    return crs.load(tmp_path / "toy.crs")


def forms(morphology, lemma):
    return sorted(reading.form for reading in morphology.table(lemma))


@pytest.mark.parametrize(
    "text",
    [
        "variable V = [q]\nvariable K = [q]\nvariable pre = [q]\nvariable a = [q]",
        "table noun\n  sg <S>q\nalternation soft\n  <S> -> <S>q\nexception short\n  pl -",
        "meanings surname given short\ncategory number = sg pl\nfeature poss = number",
        "styles coll arch",
        "styles arch",
        "category style = plain",
        "type kind = sg",
        "variable W = .*\n({noun}, {}, W, Wq, {0})",
    ],
)
def test_a_users_names_leave_the_library_alone(toy, text):
    extended = toy.extend(f"{text}\nword Kara =Mara\nword fika =lisa")
    for lemma in ("kota", "lisa", "Mara"):
        assert forms(extended, lemma) == forms(toy, lemma)
    assert forms(extended, "fika") == ["fik", "fika", "fike", "fiko"]
    assert forms(extended, "Kara") == ["Kara", "Kare", "Karo", "Karove"]


def test_a_users_name_wins_in_the_users_files(toy):
    mine = toy.extend(
        "meanings surname\ntable noun extends toy.noun\n  pl <S>y\n  sg,surname <S>ova\n"
        "word roza noun\nword koza toy.noun\nword vaza toy.noun toy.surname"
    )
    assert mine.synth("roza", "pl") == ["rozy"]
    assert mine.synth("koza", "pl") == ["kozi"]
    assert [str(each.meanings) for each in mine.analyze("rozova")] == ["sg,given,surname"]
    assert [str(each.meanings) for each in mine.analyze("vazi")] == ["pl,toy.surname"]


def test_a_name_is_still_declared_once_in_the_users_files(toy):
    with pytest.raises(crs.FileError, match="duplicate name 'noun'"):
        toy.extend("table noun\n  sg <S>\ntable noun\n  sg <S>").synth("kota", "sg")


@pytest.mark.parametrize(
    ("rows", "lemma", "expected"),
    [
        ("sg <S>-<secret> -> <S>u-<secret>", "fax-list", ["faxu-list"]),
        ("sg <S>-<toy.secret> -> <S>u-<toy.secret>", "fax-list", []),
        ("lemma <S>-<End>\n  sg <S>u-<End>", "fax-list", ["faxu-list"]),
        ("lemma <S>-<End>\n  sg <S>u-<End>", "fax-net", ["faxu-net"]),
        ("sg <S><Vowel> -> <S><Vowel>n", "fax", []),
        ("sg <S><Vowel> -> <S><Vowel>n", "faxa", ["faxan"]),
        ("sg <S><toy.V> -> <S><toy.V><toy.V>", "faxa", ["faxaa"]),
        ("sg <V> -> <V>n", "faxa", ["faxan"]),
        ("sg <S>K", "fax", ["faxK"]),
        ("sg <S>K -> <S>c", "faK", ["fac"]),
        ("sg <S>K -> <S>KK", "fag", ["fagg"]),
        ("sg <S|toy.drop>", "faxa", ["fax"]),
    ],
)
def test_an_undeclared_variable_means_what_it_did(toy, rows, lemma, expected):
    assert toy.extend(f"table t\n  {rows}\nword {lemma} t").synth(lemma, "sg") == expected


@pytest.mark.parametrize(
    ("rows", "remedy"),
    [
        ("sg <S>-<End> -> <S>u-<End>", r"variable End = \.\+`.*<toy\.End>"),
        ("lemma <S>-<End>\n  sg <S>u-<End>", r"variable End = \.\+`.*<toy\.End>"),
        ("sg <S>V -> <S>VV", r"<toy\.whole> for the earlier one"),
        ("sg <V>-<S> -> <V><S>", r"<toy\.whole> for the earlier one"),
        ("sg <S|drop>", r"drop two letters\. For today's, write toy\.drop"),
    ],
)
def test_what_two_releases_read_differently_is_refused(toy, rows, remedy):
    with pytest.raises(crs.FileError, match=remedy):
        toy.extend(f"table t\n  {rows}\nword fax-list-net t").synth("fax-list-net", "sg")


def test_a_model_word_serves_only_as_a_model(toy):
    assert toy.with_words({"lanka": "=junka"}).synth("lanka", "pl") == ["lank"]
    assert toy.analyze("junka") == []


@pytest.mark.parametrize("name", [each for each in BUNDLED if each != "hajic"])
def test_a_user_may_declare_every_name_of_a_bundled_grammar(name):
    paths = [ROOT / "patterns" / f"{name}.crs", *(ROOT / "patterns" / name).glob("*.crs")]
    text = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    variables = {*re.findall(r"<([\w-]+)[>|]", text), *re.findall(r"(?m)^variable (\S+)", text)}
    tables = set(re.findall(r"(?m)^(?:table|exception|alternation|partial) ([^\s:]+)", text))
    plain = crs.load(name)
    lines = [f"variable {each} = q" for each in sorted({*variables, *"ADI"} - {"S", "lemma"})]
    lines += [f"table {each}\n  {{}} <S>q" for each in sorted(tables)]
    lines.append(f"meanings {' '.join(each for each in plain.meanings if '.' not in each)}")
    extended = plain.extend("\n".join(lines))

    def paradigm(morphology, lemma):
        readings = list(morphology.table(lemma))
        tags = [morphology.tag(each, "ud") for each in readings]
        cells = [str(each.meanings).replace(f"{name}.", "") for each in readings]
        return sorted(zip([each.form for each in readings], cells, tags, strict=True))

    lemmas = list(workbench_of(plain).interpreter.description.dictionary)
    for lemma in lemmas[:: len(lemmas) // 12]:
        assert paradigm(extended, lemma) == paradigm(plain, lemma)


def test_an_expansion_keeps_a_librarys_sound_rules_to_its_own_variables():
    mine = crs.load("english").extend("variable V = [xy]\nvariable C = q\nvariable D = q")
    assert crs.parse(mine.expand()).synth("hop", "past") == ["hopped"]
