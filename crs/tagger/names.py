"""One lemma for each unknown name in a text.

In `Pan Vrbata přišel. Dal jsem to panu Vrbatovi.` the second sentence alone suggests the lemma
`Vrbat`. But `Vrbata` explains both forms, and one man is likelier than two.

Before tagging, `share_candidates` offers a name the lemmas of the text's similar names. After it,
`agreed_lemmas` pools the probabilities of all the occurrences, and picks lemmas until each form
has one.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from crs.lookup.readings import LEXICON
from crs.tagger.candidates import PROPER
from crs.tagger.words import Word, Words

# Forms of one name start with the same letters.
_SHARED_START, _LONGEST_ENDING = 3, 6
# How much likelier it is, as a logarithm, that two forms are of one name than of two.
_ONE_NAME = 5.0
_UNLIKELY = 1e-4
# For one occurrence, the probability of each lemma.
Odds = Mapping[str, float]


def share_candidates(text: Sequence[list[Word]], maker: Words) -> None:
    """Offer each word with a capital the lemmas of the text's names that it may be a form of."""
    words = [*chain.from_iterable(text)]
    distinct = dict(zip(map(id, words), words, strict=True)).values()
    capitalised = [word for word in distinct if word.form.istitle()]
    by_stem = defaultdict(set)
    for word in capitalised:
        for reading, tags in word.candidates if word.readings[-1].source != LEXICON else ():
            if reading.source != LEXICON and tags.startswith(PROPER):
                by_stem[_stem(reading.lemma)].add(reading.lemma)
    families = {stem[:_SHARED_START] for stem in by_stem}
    widened = {}
    for word in capitalised:
        if word.form[:_SHARED_START] not in families:
            continue
        starts = (word.form[: -cut or None] for cut in range(_LONGEST_ENDING + 1))
        lemmas = {lemma for start in starts for lemma in by_stem.get(start, ())}
        if word.is_known:  # only as the same word with a capital: Kudla beside kudla
            lemmas.intersection_update([x.lemma.capitalize() for x in word.readings])
        if lemmas and (wider := maker.with_lemmas(word, lemmas)):
            widened[id(word)] = wider
    for words in text if widened else ():
        words[:] = map(widened.get, map(id, words), words)


def agreed_lemmas(occurrences: Iterable[tuple[str, Odds]]) -> dict[str, str]:
    """The lemma of each form, from the odds at each of its occurrences."""
    families: dict[str, dict[str, list[Odds]]] = defaultdict(lambda: defaultdict(list))
    for form, odds in occurrences:
        families[form[:_SHARED_START]][form].append(odds)
    agreed = {}
    for family in families.values():
        gains = {form: _gains(own) for form, own in family.items()}
        totals: dict[str, float] = defaultdict(float)
        for lemma, gain in chain.from_iterable(own.items() for own in gains.values()):
            totals[lemma] += gain
        for form, own in gains.items():
            agreed[form] = max(own, key=totals.__getitem__)
    return agreed


def _gains(occurrences: list[Odds]) -> dict[str, float]:
    """What each plausible lemma gains by explaining a form: the most, if it is the form's best."""
    lemmas = dict.fromkeys(chain.from_iterable(occurrences))
    # Occurrences share the guesser's bias, so each further one says less.
    weight = 1 / math.sqrt(len(occurrences))
    support = {
        lemma: weight * sum(math.log(odds.get(lemma, 0) + _UNLIKELY) for odds in occurrences)
        for lemma in lemmas
    }
    least = max(support.values()) - _ONE_NAME
    return {lemma: own - least for lemma, own in support.items() if own > least}


def _stem(lemma: str) -> str:
    """What all the forms of a name are likely to start with."""
    return lemma[: max(_SHARED_START, len(lemma) - 2)]
