"""Particles: small words that some lexemes have in all their forms, and that do not inflect.

bát se has se after every form. abholen has ab before holen and geholt, and after hole and holst.
Both are taken off, so that the words go into the tables of bát and holen.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from crs.induction.given.lexemes import GivenWord, WordClass, as_last_word
from crs.induction.given.meanings import Inventory
from crs.language.reading.features import Cell

_ENOUGH_LEMMAS, _MOST_CATEGORIES = 5, 3
# The share of the separable words whose forms the meanings must place rightly.
_PLACED = 0.8


def find_particles(word_class: WordClass, inventory: Inventory) -> None:
    """Set each lexeme's `particle` and `preverb`, and the class's `preverb_follows`."""
    lexemes = word_class.lexemes
    last_words = {lexeme: _last_word(lexeme) for lexeme in lexemes}
    counts = Counter(last_words.values())
    for lexeme, particle in last_words.items():
        lexeme.particle = particle if counts[particle] >= _ENOUGH_LEMMAS else ""
    preverbs = {x: preverb for x in lexemes if not x.particle and (preverb := _preverb(x))}
    if len(preverbs) < _ENOUGH_LEMMAS:
        return
    cells = {cell for lexeme in lexemes for cell in lexeme.forms}
    for size in range(1, _MOST_CATEGORIES + 1):
        for names in combinations(inventory.categories, size):
            values = frozenset(x for name in names for x in inventory.categories[name])
            if all(cell & values for cell in cells) and inventory.exclude_one_another(values):
                follows, placed = _placed(preverbs, values)
                if len(placed) >= _PLACED * len(preverbs):
                    inventory.join(names)
                    used = inventory.ordered(values & frozenset().union(*cells))
                    word_class.preverb_follows = {x: x in follows for x in used}
                    for lexeme in placed:
                        lexeme.preverb = preverbs[lexeme]
                    return


def _last_word(lexeme: GivenWord) -> str:
    """With its space, if the lemma and all the forms have it."""
    word, space, last = lexeme.lemma.rpartition(" ")
    return space + last if word and all(x.endswith(space + last) for _, x in lexeme.rows) else ""


def _preverb(lexeme: GivenWord) -> str:
    """The start of the lemma that follows the first word of some forms, and starts the others."""
    lemma, forms = lexeme.lemma, [form for _, form in lexeme.rows]
    for rest in filter(None, (form.partition(" ")[2] for form in forms)):
        start = f"{rest} " if lemma.startswith(f"{rest} ") else rest
        if lemma[:-1].startswith(start) and all(
            form.endswith(f" {rest}") or form[:-1].startswith(start) for form in forms
        ):
            return start
    return ""


def _placed(preverbs: dict[GivenWord, str], values: Cell) -> tuple[set[str], list[GivenWord]]:
    """The values with which a preverb mostly follows its word, and the words that keep to that."""
    rows = {
        lexeme: [
            (min(cell & values), form.endswith(as_last_word(preverb))) for cell, form in lexeme.rows
        ]
        for lexeme, preverb in preverbs.items()
    }
    counts = Counter(row for own in rows.values() for row in own)
    follows = {value for value in values if counts[value, True] > counts[value, False]}
    return follows, [x for x, own in rows.items() if all(y == (v in follows) for v, y in own)]
