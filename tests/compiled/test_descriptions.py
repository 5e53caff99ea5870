"""A description that comes from the cache behaves as a built one, whatever the cache holds."""

import os
import pickle
import shutil

import pytest
from compiling import backend_of
from support import BUNDLED, bundled, run

import crs
from crs.compiled import cache, descriptions
from crs.compiled.container import Container, pack
from crs.language import build
from crs.language.build import describe
from crs.morphology import from_recipe

GRAMMAR = """\
category number = sg pl
variable Sibilant = (s|x|[cs]h)
table noun
  sg <S>
  pl <S>s / <S><Sibilant> -> <S><Sibilant>es
lexicon words.tsv
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(descriptions, "_FEWEST_PARTS", 0)
    return tmp_path / "cache" / "crs"


@pytest.fixture
def grammar(tmp_path, folder):
    (tmp_path / "words.tsv").write_text("cat\tnoun\nfox\tnoun\n")
    (tmp_path / "g.crs").write_text(GRAMMAR)
    return tmp_path / "g.crs"


@pytest.fixture
def builds(monkeypatch):
    """The names of the recipes that have been built from their sources."""
    names, describe = [], build.describe

    def counted(recipe, **options):
        names.append(recipe.name)
        return describe(recipe, **options)

    monkeypatch.setattr(build, "describe", counted)
    return names


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_description_comes_back_whole(name, monkeypatch):
    built = bundled(name)
    description = describe(backend_of(built).recipe)  # as it is kept: before any search has run
    copy = descriptions._unpacked(descriptions._packed(description), description.recipe)
    assert copy.dictionary == description.dictionary
    monkeypatch.setattr(descriptions, "description_of", lambda *_, **__: copy)
    fetched = from_recipe(description.recipe, may_read_files=False)
    lemmas = list(description.dictionary)
    for lemma in lemmas[:: len(lemmas) // 3 + 1]:
        assert str(fetched.table(lemma)) == str(built.table(lemma))
        form, _, meanings, *_ = list(built.table(lemma))[-1]
        assert str(fetched.trace(form)) == str(built.trace(form))
        assert str(fetched.gloss(form)) == str(built.gloss(form))
        assert str(fetched.why(lemma, meanings, "x")) == str(built.why(lemma, meanings, "x"))


def test_a_grammar_is_built_once_until_a_file_changes(grammar, builds):
    first = run("analyze", "-m", grammar, "foxes", "--trace")
    assert run("analyze", "-m", grammar, "foxes", "--trace") == first and first.status == 0
    assert len(builds) == 1
    grammar.with_name("words.tsv").write_text("cat\tnoun\nbox\tnoun\n")
    assert [run("analyze", "-m", grammar, word).status for word in ("foxes", "boxes")] == [1, 0]
    assert len(builds) == 2


def test_files_are_named_as_they_are_from_the_current_folder(grammar, tmp_path, monkeypatch):
    def file_of_rules():
        return backend_of(crs.load("g.crs")).interpreter.description.system.rules[0].origin.place[0]

    (tmp_path / "here").mkdir()
    (tmp_path / "here" / "g.crs").write_text("include ../rules.crs\n")
    monkeypatch.chdir(tmp_path / "here")
    (tmp_path / "rules.crs").write_text(GRAMMAR)
    assert file_of_rules() == str(tmp_path / "rules.crs")
    copy = shutil.copytree(tmp_path, tmp_path.with_suffix(".copy"), ignore=lambda *_: ["cache"])
    monkeypatch.chdir(copy / "here")
    assert file_of_rules() == str(copy / "rules.crs")


class Payload:
    def __init__(self, call, *arguments):
        self.reduced = call, arguments

    def __reduce__(self):
        return self.reduced


def test_a_damaged_or_foreign_file_is_built_anew(grammar, folder, tmp_path, builds):
    other = grammar.with_name("other.crs")
    other.write_text(GRAMMAR.replace("<S>s", "<S>z"))
    crs.load(other)
    [foreign] = folder.iterdir()
    crs.load(grammar)
    [path] = set(folder.iterdir()) - {foreign}
    whole = path.read_bytes()
    contents = Container(whole, "").contents
    pickles = [Payload(os.mkdir, str(tmp_path / "ran")), Payload(crs.load, "hajic"), "no rules"]
    spoilt = [pack(contents, {"description": pickle.dumps(each)}) for each in pickles]
    spoilt += [b"", whole[:-9], whole[:-9] + b"x" * 9, foreign.read_bytes(), pack(contents, {})]
    for count, data in enumerate(spoilt, 3):
        path.unlink()
        path.write_bytes(data)
        for _ in ("built", "fetched"):
            assert crs.load(grammar).synth("cat", "pl") == ["cats"] and len(builds) == count
    assert not (tmp_path / "ran").exists()


def test_a_compiled_file_is_never_unpickled(grammar, folder, tmp_path, monkeypatch):
    run("compile", "-m", grammar, "-o", tmp_path / "g.crsc")
    [kept] = folder.iterdir()
    compiled = Container.open(str(tmp_path / "g.crsc"))
    assert "description" not in compiled.sections
    sections = {**compiled.sections, **Container(kept.read_bytes(), "").sections}
    (tmp_path / "stuffed.crsc").write_bytes(pack(compiled.contents, sections))
    kept.unlink()
    unpickled = []
    monkeypatch.setattr(descriptions, "_Unpickler", lambda *given: unpickled.append(given))
    assert "SOLUTION" in str(crs.load(tmp_path / "stuffed.crsc").trace("cats")) and not unpickled


def test_a_compiled_file_finds_the_description_of_its_sources(grammar, tmp_path, builds):
    run("compile", "-m", grammar, "-o", tmp_path / "g.crsc")
    grammar.with_name("words.tsv").unlink()
    assert "SOLUTION" in str(crs.load(tmp_path / "g.crsc").trace("cats")) and len(builds) == 1


def test_a_shipped_description_serves(grammar, folder, tmp_path, monkeypatch, builds):
    crs.load(grammar)
    monkeypatch.setattr(cache, "SHIPPED", str(folder.rename(tmp_path / "indexes")))
    assert crs.load(grammar).analyze("cats") and len(builds) == 1 and not folder.exists()


def test_text_from_a_program_and_a_cache_that_is_off_keep_nothing(grammar, folder, monkeypatch):
    crs.parse("meanings pl\ntable t\n  pl <S>s\nword cat t")
    monkeypatch.setenv("CRS_CACHE", "off")
    crs.load(grammar)
    assert not folder.exists()


def test_descriptions_push_no_index_out(grammar, folder):
    run("compile", "-m", grammar)
    indexes = list(folder.glob("*.crsc"))
    for number in range(25):
        grammar.write_text(f"{GRAMMAR}# {number}\n")
        crs.load(grammar)
    assert list(folder.glob("*.crsc")) == indexes and len(list(folder.glob("*.crsd"))) == 10
