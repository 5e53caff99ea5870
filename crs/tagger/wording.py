"""The sentences in which a choice is explained, in the terms of Universal Dependencies."""

from __future__ import annotations

from typing import NamedTuple

from crs.tagger.features import AGREEING, values_of
from crs.tagger.words import Candidate

_CLASSES = {
    "NOUN": "a noun",
    "PROPN": "a name",
    "ADJ": "an adjective",
    "PRON": "a pronoun",
    "DET": "a determiner",
    "NUM": "a numeral",
    "VERB": "a verb",
    "AUX": "an auxiliary",
    "ADV": "an adverb",
    "ADP": "a preposition",
    "CCONJ": "a coordinating conjunction",
    "SCONJ": "a subordinating conjunction",
    "PART": "a particle",
    "INTJ": "an interjection",
    "X": "a foreign word",
}
_VALUES = {
    "Nom": "nominative",
    "Gen": "genitive",
    "Dat": "dative",
    "Acc": "accusative",
    "Voc": "vocative",
    "Loc": "locative",
    "Ins": "instrumental",
    "Abl": "ablative",
    "Sing": "singular",
    "Plur": "plural",
    "Masc": "masculine",
    "MascAnim": "masculine animate",
    "MascInan": "masculine inanimate",
    "Fem": "feminine",
    "Neut": "neuter",
    "1": "first person",
    "2": "second person",
    "3": "third person",
}
_NO_WORD = {
    "subject": "the clause has no other subject",
    "object": "the clause has no other object",
    "verb": "the clause has no other verb",
    "finite": "the clause has no other verb",
    "auxiliary": "the clause has no auxiliary",
    "reflexive": "the clause has no reflexive pronoun",
    "preposition": "no preposition governs it",
}
_VERBAL = ("VERB", "AUX")


class Rivalry(NamedTuple):
    """The chosen candidate and the runner-up."""

    winner: Candidate
    loser: Candidate

    def difference(self) -> str:
        """What the winner is that the loser is not: `the accusative`, `a noun`."""
        ours, theirs = values_of(self.winner.tags), values_of(self.loser.tags)
        if ours.get("") != theirs.get(""):
            return _CLASSES.get(ours.get("", ""), "this part of speech")
        named = [_VALUES.get(ours[x], f"{x}={ours[x]}") for x in self.differing() if x in ours]
        if named:
            return f"the {' '.join(named)}"
        lemma = self.winner.reading.lemma
        return "this reading" if lemma == self.loser.reading.lemma else f"the lemma {lemma}"

    def differing(self) -> list[str]:
        ours, theirs = values_of(self.winner.tags), values_of(self.loser.tags)
        order = ("Gender", "Case", "Person", "Number")
        return [name for name in order if ours.get(name) != theirs.get(name)]


def of_itself(rivalry: Rivalry, is_guessed: bool) -> str:
    subject = "a word with this ending" if is_guessed else "such a word"
    return f"{rivalry.difference()} is commoner for {subject}"


def of_frequency(rivalry: Rivalry) -> str:
    ours, theirs = rivalry.winner.reading, rivalry.loser.reading
    if ours.form != theirs.form:
        return f"{ours.form} is a commoner word than {theirs.form}"
    return f"the lemma {ours.lemma} is commoner than {theirs.lemma}"


def of_whole_text(lemma: str) -> str:
    return f"the lemma {lemma} best fits this name's forms throughout the text"


def of_missing_word(rivalry: Rivalry, link: str) -> str:
    kind = link.rpartition("-")[2]
    if kind in _NO_WORD and link not in ("last-finite", "next-finite", "old-subject"):
        side = {"last": " before it", "next": " after it"}.get(link.partition("-")[0], "")
        return _NO_WORD[kind] + side
    return f"{rivalry.difference()} suits this place in the sentence"


def of_linked_word(
    rivalry: Rivalry, other: Candidate, has_cases: bool, links: list[str], is_before: bool
) -> str:
    """What another word has to do with the choice.

    `links` are the ways in which the other word is linked, the weightiest first. It `has_cases` if
    it could have had another case.
    """
    ours, theirs = values_of(rivalry.winner.tags), values_of(other.tags)
    form, differing = other.reading.form, rivalry.differing()
    shared = [name for name in AGREEING if name in ours and name in theirs]
    agrees = all(ours[name] == theirs[name] for name in shared)
    case = _VALUES.get(ours.get("Case", ""), ours.get("Case"))
    if "Case" in differing and "Case" in shared and ours["Case"] == theirs["Case"]:
        if other.upos == "ADP" and is_before:
            return f"{form} takes the {case} here" if has_cases else f"{form} takes the {case}"
        if rivalry.winner.upos == "ADP":
            return f"{form} is in the {case}"
    if agrees and _may_agree(rivalry.winner, other) and set(shared) & set(differing):
        return f"it agrees with {form} in {_listed([name.lower() for name in shared])}"
    if "Case" in differing and links[0].endswith(("subject", "object")):
        return f"the {links[0].partition('-')[2]} seems to be {form}"
    if other.upos in _VERBAL and "Case" in differing and "Case" in ours:
        return f"the {case} is likelier with the verb {form}"
    return f"{rivalry.difference()} is likelier {'after' if is_before else 'before'} {_named(form)}"


def _may_agree(one: Candidate, other: Candidate) -> bool:
    """Whether two words can agree.

    A preposition agrees with nothing, and a verb only with a nominative.
    """
    classes = {one.upos, other.upos}
    cases = {values_of(each.tags).get("Case", "Nom") for each in (one, other)}
    return "ADP" not in classes and (classes.isdisjoint(_VERBAL) or cases == {"Nom"})


def _named(form: str) -> str:
    return form if len(form) > 2 and form[0].isalnum() else f"“{form}”"


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
