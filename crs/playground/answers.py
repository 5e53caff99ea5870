"""The answers of the API. With `html`, each adds the displays that the page shows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from crs.errors import LimitError, RequestError
from crs.explain.gloss.leipzig import Abbreviations
from crs.language.reading.features import Features
from crs.learn.examples import Proposal, propose
from crs.lookup.grids import sections_of
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading, note_on
from crs.lookup.spellings import cleaned_word
from crs.lookup.tables import EntryTable
from crs.morphology import Morphology, workbench_of
from crs.playground import drafts
from crs.playground.examples import examples_of, forms_of, underlying_forms
from crs.playground.refusals import Json, problem_json
from crs.playground.starter_grammars import word_line
from crs.render.lines import reading_json
from crs.render.selectors import selectors_of
from crs.render.structure import Structures
from crs.render.table import Table
from crs.render.trace.results import Drawing

_MOST_SPELT_OUT = 3


def analyze(
    morphology: Morphology, word: str, guess: bool = False, html: bool = False, view: str = "folded"
) -> Json:
    if not html:
        return {"readings": _readings(morphology.analyze(word, guess=guess))}
    traced = workbench_of(morphology).trace_analysis(cleaned_word(word), guess)
    features = workbench_of(morphology).interpreter.description.features
    return {
        "readings": _readings(traced.readings),
        "gathered": _gathered(traced.readings, features),
        "html": Drawing(traced).render("html", view),
        "structure": _structure(morphology, word, guess),
    }


def synth(
    morphology: Morphology,
    lemma: str,
    meanings: str = "",
    guess: bool = False,
    depth: int | None = None,
    html: bool = False,
    view: str = "folded",
) -> Json:
    bench, lemma = workbench_of(morphology), cleaned_word(lemma)
    readings = bench.inflect(lemma, meanings, guess, None, depth)
    answer: Json = {"readings": _readings(readings)}
    if note := note_on(readings):
        answer["left_out"] = note
    if not readings:
        answer["reason"] = morphology.why(lemma, meanings).reason
    if html:
        answer["html"] = Drawing(bench.trace_synthesis(lemma, meanings, guess, depth)).render(
            "html", view
        )
        answer["warnings"] = list(map(problem_json, bench.warnings_on(readings)))
        answer["choices"] = choices(morphology, lemma, guess)
    return answer


def table(
    morphology: Morphology,
    lemma: str,
    meanings: str = "",
    guess: bool = False,
    depth: int | None = None,
    html: bool = False,
) -> Json:
    lemma = cleaned_word(lemma)
    tables = workbench_of(morphology).tables(lemma, meanings, guess, depth)
    paradigm = Table(lemma, tables)
    answer: Json = {"readings": _readings(paradigm)}
    if left_out := [entry.left_out for entry in tables if entry.readings and entry.left_out]:
        answer["left_out"] = " ".join(left_out)
    if not answer["readings"]:
        is_narrowed = meanings.strip() and morphology.table(lemma, guess=guess)
        narrowed = f"no form of {paradigm.lemma} has {meanings}"
        answer["reason"] = narrowed if is_narrowed else morphology.why(lemma, "").reason
    if html:
        answer["html"] = paradigm._repr_html_()
        answer["slots"] = _display(lambda: morphology.slots(lemma))
        answer["family"] = _display(lambda: morphology.family(lemma) or None)
        answer["choices"] = choices(morphology, lemma, guess)
    return answer


def why(
    morphology: Morphology,
    lemma: str,
    meanings: str = "",
    form: str | None = None,
    html: bool = False,
) -> Json:
    explanation = morphology.why(lemma, meanings, form)
    answer: Json = {"derived": bool(explanation), "reason": explanation.reason}
    if html:
        answer["html"] = explanation._repr_html_()
        answer["choices"] = choices(morphology, lemma, False)
    return answer


def apply(morphology: Morphology, underlying: Sequence[str], html: bool = False) -> Json:
    derivations = morphology.apply(*underlying)
    answer: Json = {"surface": derivations.surface}
    if html:
        answer["html"] = derivations._repr_html_()
    return answer


def sounds(morphology: Morphology, query: str = "", html: bool = False) -> Json:
    listing = morphology.sounds(query) if query else morphology.sounds()
    answer: Json = {"text": repr(listing)}
    if html:
        answer["html"] = listing._repr_html_()
    return answer


def induce(table: str) -> Json:
    from crs.induction.inducer import grammar_text

    return {"rules": grammar_text(table)}


def proposals(morphology: Morphology, forms: Sequence[str], html: bool = False) -> Json:
    interpreter = workbench_of(morphology).interpreter
    found = propose(interpreter, forms)
    return {"proposals": [_proposal(interpreter, each, html) for each in found]}


def check(build: drafts.Build) -> Json:
    problems, description = build.check()
    examples, underlying = [], None
    if description is not None:
        own = [cells[0] for place, cells in description.words if place.file == drafts.NAME]
        readings = examples_of(description, own)
        examples, underlying = _readings(readings), underlying_forms(description, readings)
    return {
        "ok": description is not None,
        "problems": list(map(problem_json, problems)),
        "examples": examples,
        "underlying": underlying,
    }


def about(morphology: Morphology) -> Json:
    description = workbench_of(morphology).interpreter.description
    examples = examples_of(description, description.dictionary)
    return {
        "rules": len(description.system.rules),
        "entries": sum(map(len, description.dictionary.values())),
        "meanings": _by_category(description.features, description.features.position),
        "glossary": glossary(morphology),
        "examples": _readings(examples),
        "underlying": underlying_forms(description, examples),
    }


def entries(morphology: Morphology, lemma: str) -> Json:
    """A lemma's entries, and whether each has forms: what a save compares before and after."""
    interpreter = workbench_of(morphology).interpreter
    description = interpreter.description
    return {
        "\t".join(description.patterns[label].cells): bool(forms_of(interpreter, lemma, label))
        for label in description.labels(lemma)
    }


def glossary(morphology: Morphology) -> list[Json]:
    """Each meaning with its category, its description and its abbreviation in glosses."""
    legend = morphology.meanings
    abbreviations = Abbreviations(workbench_of(morphology).interpreter.description)
    return [
        {
            "meaning": meaning,
            "category": legend.category(meaning) or None,
            "description": described,
            "gloss": abbreviations.of_meaning(meaning),
        }
        for meaning, described in legend.items()
    ]


def _readings(readings: Iterable[Reading]) -> list[Json]:
    return [reading_json(reading) for reading in readings]


def _gathered(readings: Iterable[Reading], features: Features) -> list[Json]:
    """The readings with selectors for meanings, where a lemma has many: sg, nom|voc."""
    groups: dict[tuple[str, str], list[Reading]] = {}
    for reading in readings:
        groups.setdefault((reading.lemma, reading.source), []).append(reading)
    gathered: list[Json] = []
    for group in groups.values():
        if len(group) <= _MOST_SPELT_OUT:
            gathered += _readings(group)
            continue
        for selector in selectors_of((each.meanings for each in group), features):
            meanings = [] if selector == "{}" else selector.split(",")
            gathered.append({**reading_json(group[0]), "meanings": meanings})
    return gathered


def _structure(morphology: Morphology, word: str, guess: bool) -> str | None:
    def trees() -> Structures | None:
        found = morphology.structure(word, guess=guess)
        return found if any(each.tree.parts for each in found) else None

    return _display(trees)


def _display(find: Callable[[], Any]) -> str | None:
    """A display that only some words have, and that is not worth an error."""
    with suppress(LimitError, RequestError):
        found = find()
        return None if found is None else str(found._repr_html_())
    return None


def choices(morphology: Morphology, lemma: str, guess: bool) -> list[Json]:
    """The meanings in which a lemma's forms differ, for the page to offer as buttons."""
    cells = []
    with suppress(LimitError):  # buttons are not worth an error
        cells = [reading.meanings for reading in morphology.table(lemma, guess=guess)]
    varying = frozenset().union(*cells) - frozenset(cells[0]).intersection(*cells) if cells else ()
    return _by_category(workbench_of(morphology).interpreter.description.features, varying)


def _by_category(features: Features, meanings: Iterable[str]) -> list[Json]:
    groups: dict[str | None, list[str]] = {}
    for meaning in features.ordered(frozenset(meanings)):
        groups.setdefault(features.category_of.get(meaning), []).append(meaning)
    return [{"category": category, "values": values} for category, values in groups.items()]


def _proposal(interpreter: Interpreter, proposal: Proposal, html: bool) -> Json:
    readings = sorted(
        proposal.readings, key=lambda each: interpreter.vocabulary.sort_key(each.meanings)
    )
    answer: Json = {
        "lemma": proposal.lemma,
        "pattern": proposal.cells[0],
        "columns": list(proposal.cells[1:]),
        "chance": round(proposal.chance, 4),
        "missing": list(proposal.missing),
        "known": proposal.is_known,
        "readings": _readings(readings),
    }
    if html and readings:
        description = interpreter.description
        shared = frozenset(readings[0].meanings).intersection(*(r.meanings for r in readings))
        features = description.features.text(shared)
        heading = f"{proposal.lemma} ({features})" if features else proposal.lemma
        grids = EntryTable(heading, sections_of(description, readings, shared), readings, "")
        answer["html"] = Table(proposal.lemma, [grids])._repr_html_()
        answer["line"] = word_line([proposal.lemma, *proposal.cells])
    return answer
