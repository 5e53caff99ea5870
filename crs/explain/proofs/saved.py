"""The saved-proof format: one JSON object a line. docs/internals/explanations.md has its fields."""

from __future__ import annotations

import json
from typing import NamedTuple, TypeVar

from crs.core.rewriting import State, Step
from crs.core.sides import variables_of
from crs.errors import Place, fault
from crs.explain.proofs.prover import Derivation, Proof
from crs.explain.proofs.sounds import SavedSound, SavedSounds, sounds_json
from crs.explain.proofs.verification import (
    SavedDerivation,
    SavedLink,
    SavedProof,
    SavedRule,
    SavedStep,
    lasting_label,
    lasting_name,
    saved_rule,
)
from crs.language.formation.rules import ChainLink
from crs.language.reading.features import Features
from crs.language.reading.sources import Recipe, bundled_names, locate
from crs.lookup.readings import GUESS, LEXICON

# Version 2 adds the sound rules, and 3 derived entries. A proof has the lowest that it needs.
FORMAT, VERSION = "crs-proof", 3
_ANALYSIS, _SYNTHESIS = "analysis", "synthesis"
_REMEDY = "Save proofs with --trace=proof --format json."
_Json = dict[str, object]
_T = TypeVar("_T")


class SavedMorphology(NamedTuple):
    """A bundled name or a path, and the paths of added lexicons. With no `name`, it had no file."""

    name: str | None
    lexicons: tuple[str, ...]
    encoding: str | None
    start: str | None


def proof_json(proof: Proof) -> _Json:
    features, reading = proof._description.features, proof.reading
    return {
        "format": FORMAT,
        "version": max(map(_version, proof._derivations), default=1),
        "morphology": _morphology_of(proof._description.recipe)._asdict(),
        "direction": _ANALYSIS if proof._is_backward else _SYNTHESIS,
        "conclusion": {
            "form": reading.form,
            "lemma": reading.lemma,
            "meanings": list(reading.meanings),
            "source": reading.source,
        },
        "derivations": [_derivation_json(each, features) for each in proof._derivations],
    }


def state_json(state: State, features: Features) -> _Json:
    meanings = features.ordered(state.meanings)
    return {"word": state.word, "label": lasting_label(state.label), "meanings": meanings}


def step_json(step: Step, features: Features) -> _Json:
    rule, saved = step.rule, saved_rule(step.rule)
    return {
        "rule": {
            "labels": sorted(saved.labels),
            "meanings": features.ordered(rule.meanings),
            "left": saved.left,
            "right": saved.right,
            "continuations": sorted(saved.continuations),
        },
        "origin": {
            "file": rule.origin.place.file,
            "line": rule.origin.place.line,
            "note": rule.origin.note,
        },
        "bindings": {lasting_name(v): step.substitution[v] for v in variables_of(rule.left)},
        "state": state_json(step.state, features),
    }


def read_proof(line: str, place: Place) -> tuple[SavedMorphology, SavedProof]:
    """Parse one line of a file of proofs, checking the type of each field."""
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        raise fault(place, "this line is not JSON", _REMEDY) from None
    if not isinstance(value, dict) or value.get("format") != FORMAT:
        raise fault(place, "this line is not a saved proof", _REMEDY)
    fields = _Fields(value, place)
    version = fields.get("version", int)
    if not 1 <= version <= VERSION:
        remedy = "A newer crs made it: upgrade." if version > VERSION else _REMEDY
        raise fault(
            place, f"this proof has version {version}; this crs reads 1 to {VERSION}", remedy
        )
    named, conclusion = fields.part("morphology"), fields.part("conclusion")
    morphology = SavedMorphology(
        named.optional("name"),
        tuple(named.items("lexicons", str)),
        named.optional("encoding"),
        named.optional("start"),
    )
    return morphology, SavedProof(
        fields.choice("direction", _ANALYSIS, _SYNTHESIS) == _ANALYSIS,
        conclusion.get("form", str),
        conclusion.get("lemma", str),
        conclusion.names("meanings"),
        conclusion.choice("source", LEXICON, GUESS),
        [_read_derivation(each) for each in fields.parts("derivations")],
    )


def _morphology_of(recipe: Recipe) -> SavedMorphology:
    name = recipe.patterns[0].path
    if recipe.name in bundled_names() and name == locate(recipe.name):
        name = recipe.name
    lexicons = tuple(source.path for source in recipe.lexicons if source.path)
    has_files = len(recipe.patterns) == 1 and len(lexicons) == len(recipe.lexicons)
    encoding = recipe.patterns[0].encoding
    return SavedMorphology(name if has_files else None, lexicons, encoding, recipe.start)


def _version(derivation: Derivation) -> int:
    if derivation.formation:
        return 3
    return 2 if derivation.sounds else 1


def _link_json(link: ChainLink) -> _Json:
    place = link.rule.place
    return {
        "base": {"lemma": link.base.word, "label": lasting_label(link.base.label)},
        "derive": link.rule.name,
        "origin": {"file": place.file, "line": place.line, "note": link.rule.form},
    }


def _derivation_json(derivation: Derivation, features: Features) -> _Json:
    label = lasting_label(derivation.label)
    return {
        "entry": {"lemma": derivation.lemma, "label": label, "source": derivation.source},
        "start": state_json(derivation.start, features),
        "steps": [step_json(step, features) for step in derivation.steps],
        **({"sounds": sounds_json(derivation.sounds)} if derivation.sounds else {}),
        **({"formation": [*map(_link_json, derivation.formation)]} if derivation.formation else {}),
    }


class _Fields:
    """A JSON object whose fields are checked as they are read."""

    def __init__(self, values: _Json, place: Place, path: str = "") -> None:
        self.values = values
        self._place = place
        self._path = path

    def get(self, key: str, kind: type[_T]) -> _T:
        return self._checked(key, self.values.get(key), kind)

    def optional(self, key: str) -> str | None:
        return None if self.values.get(key) is None else self.get(key, str)

    def choice(self, key: str, *allowed: str) -> str:
        value = self.get(key, str)
        return self._checked(key, value if value in allowed else None, str)

    def items(self, key: str, kind: type[_T]) -> list[_T]:
        return [self._checked(key, item, kind) for item in self.get(key, list)]

    def names(self, key: str) -> frozenset[str]:
        return frozenset(self.items(key, str))

    def part(self, key: str) -> _Fields:
        return _Fields(self.get(key, dict), self._place, f"{self._path}{key}.")

    def parts(self, key: str) -> list[_Fields]:
        items = enumerate(self.items(key, dict))
        return [_Fields(item, self._place, f"{self._path}{key}[{n}].") for n, item in items]

    def _checked(self, key: str, value: object, kind: type[_T]) -> _T:
        if not isinstance(value, kind) or isinstance(value, bool):
            message = f"the proof's field {self._path}{key} is missing or malformed"
            raise fault(self._place, message, _REMEDY)
        return value


def _read_derivation(fields: _Fields) -> SavedDerivation:
    entry = fields.part("entry")
    return SavedDerivation(
        entry.get("lemma", str),
        entry.get("label", str),
        entry.choice("source", LEXICON, GUESS),
        _read_state(fields.part("start")),
        [_read_step(each) for each in fields.parts("steps")],
        _read_sounds(fields.part("sounds")) if "sounds" in fields.values else None,
        [*map(_read_link, fields.parts("formation"))] if "formation" in fields.values else (),
    )


def _read_link(fields: _Fields) -> SavedLink:
    base = fields.part("base")
    return SavedLink(base.get("lemma", str), base.get("label", str), fields.get("derive", str))


def _read_sounds(fields: _Fields) -> SavedSounds:
    def site(part: _Fields) -> tuple[int, int, str]:
        return part.get("start", int), part.get("end", int), part.get("output", str)

    steps = [
        SavedSound(
            step.get("rule", str), tuple(map(site, step.parts("sites"))), step.get("word", str)
        )
        for step in fields.parts("steps")
    ]
    return SavedSounds(steps, fields.get("surface", str))


def _read_step(fields: _Fields) -> SavedStep:
    rule, bindings = fields.part("rule"), fields.part("bindings")
    return SavedStep(
        SavedRule(
            rule.names("labels"),
            rule.names("meanings"),
            rule.get("left", str),
            rule.get("right", str),
            rule.names("continuations"),
        ),
        {name: bindings.get(name, str) for name in bindings.values},
        _read_state(fields.part("state")),
    )


def _read_state(fields: _Fields) -> State:
    return State(fields.get("word", str), fields.get("label", str), fields.names("meanings"))
