"""Which readings of a word are worth weighing, beyond or short of what the morphology gives."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import permutations

from crs.lookup.readings import Reading
from crs.text.tokens import is_emoticon

Tags = Callable[[Reading], str]
FOREIGN, ACRONYM, PROPER = "X|Foreign=Yes", "NOUN|Abbr=Yes", "PROPN"
# A name that no pattern declines may still be a subject.
NAME_AS_CITED = "PROPN|Case=Nom|Number=Sing"
_LONGEST_ACRONYM = 5
# Two spellings of one word start alike; ty and vy are two words.
_SHARED_LETTERS = 2


def as_it_stands(form: str) -> tuple[str, ...]:
    """The tags with which a word may be its own lemma: a foreign word, an acronym, a name."""
    if is_emoticon(form):
        return ("SYM",)
    if not form.isalpha():
        return ("X" if any(map(str.isalnum, form)) else "PUNCT",)
    if is_acronym(form):
        return FOREIGN, ACRONYM
    return (FOREIGN,) if form.islower() else (FOREIGN, PROPER)


def is_acronym(form: str) -> bool:
    return form.isupper() and len(form) <= _LONGEST_ACRONYM


def in_fitting_capitals(guesses: Iterable[Reading], tags_of: Tags) -> list[Reading]:
    """Guesses in which only a noun or its possessive has a capital, and a name always has."""
    fitting = []
    for guess in guesses:
        tags = tags_of(guess)
        has_lost_capital = guess.lemma[:1] != guess.form[:1]
        if is_acronym(guess.form):
            if tags.startswith(PROPER) or guess.lemma == guess.form.lower():
                continue
        elif has_lost_capital and (tags.startswith(PROPER) or not guess.lemma.islower()):
            continue
        if guess.lemma[:1].islower() or tags.startswith((PROPER, "NOUN")) or "Poss=Yes" in tags:
            fitting.append(guess)
        else:
            fitting.append(guess._replace(lemma=guess.lemma.lower()))
    return list(dict.fromkeys(fitting))


def nearest_to_form(
    readings: tuple[Reading, ...], tags_of: Tags, is_start: bool = True
) -> tuple[Reading, ...]:
    """Without the readings whose lemma respells the word, where another keeps its spelling.

    Unless it `is_start`, its capital is spelling too.
    """
    by_lemma: dict[tuple[str, str], set[str]] = {}
    for reading in readings:
        by_lemma.setdefault(reading[:2], set()).add(tags_of(reading))
    beaten: set[tuple[str, str, str]] = set()
    for ((form, lemma), own), ((same, rival), theirs) in permutations(by_lemma.items(), 2):
        if form != same:
            continue
        if lemma != rival and lemma.endswith(rival):  # nesmírný is no negation of smírný
            classes = {tags.partition("|")[0] for tags in own}
            negated = (x for x in theirs if "Polarity=Neg" in x and x.partition("|")[0] in classes)
            beaten.update((form, rival, tags) for tags in negated)
        if not is_start and form[0].isupper() and lemma.istitle() and rival == lemma.lower():
            nouns = {tags.replace(PROPER, "NOUN") for tags in own}  # Vánoce, not vánoce
            beaten.update((form, rival, x) for x in theirs if x in nouns)
        if not is_start and lemma == form and form.istitle() and rival.islower():
            beaten.update((form, rival, x) for x in theirs if "Abbr=Yes" in x)  # Max, not max.
        shared = own & theirs
        if shared and _keeps_letter(form.lower(), lemma, rival):
            beaten.update((form, rival, tags) for tags in shared)
        if shared and form.lower() == lemma and lemma in (rival[:-1], rival + lemma[-1]):
            beaten.update((form, rival, x) for x in shared if not x.startswith("NOUN"))  # cokoli
    if not beaten:
        return readings
    return tuple(x for x in readings if (x.form, x.lemma, tags_of(x)) not in beaten)


def _keeps_letter(form: str, lemma: str, variant: str) -> bool:
    """Whether two common words differ in one letter, and the form has the first one's."""
    if not (lemma.islower() and variant.islower() and len(lemma) == len(variant)):
        return False
    places = [at for at, (x, y) in enumerate(zip(lemma, variant, strict=True)) if x != y]
    if len(places) != 1 or places[0] < _SHARED_LETTERS:
        return False
    end = places[0] + 1
    return lemma[:end] in form and variant[:end] not in form


def distinct(readings: tuple[Reading, ...], tags: Sequence[str]) -> tuple[Reading, ...]:
    """One reading for each spelling, lemma and tags.

    Readings that a treebank cannot tell apart would only share out their probability.
    """
    firsts: dict[tuple[str, str, str], Reading] = {}
    for reading, own in zip(readings, tags, strict=False):
        firsts.setdefault((reading.form, reading.lemma, own), reading)
    return tuple(firsts.values())
