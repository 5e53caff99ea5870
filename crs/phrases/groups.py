"""A head with the words that agree with it: it takes the request, and they follow.

In `vážený pan ředitel školy` the head is pan. Asked for the dative, it hands that case to vážený
and ředitel, along the links that `parsing` found: váženému panu řediteli školy.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from crs.language.reading.features import Cell
from crs.language.reading.phrases import Cells
from crs.lookup.readings import Reading
from crs.lookup.vocabulary import is_among
from crs.phrases.constituents import Inflected, PhraseWord, Role
from crs.phrases.grammar import fits_any, unread
from crs.phrases.words import WordInflector

NO_HEAD = "none of its words is in the form of a lemma, and free to be the head"


class HeadGroup:
    """Parsed words, of which some inflect. `given` is as `Parser` has it."""

    def __init__(
        self,
        words: WordInflector,
        parsed: list[PhraseWord],
        given: Cells | None = None,
        *,
        is_counted: bool = False,
    ) -> None:
        self.parsed = parsed
        self._words = words
        self._grammar = grammar = words.grammar
        self._given = given
        self._is_counted = is_counted
        self._members = {
            at: word.reading for at, word in enumerate(parsed) if word.is_member and word.reading
        }
        ranks = ((grammar.head_rank(reading, given), at) for at, reading in self._members.items())
        self._head = min(((rank, at) for rank, at in ranks if rank is not None), default=(0, -1))[1]

    @property
    def head(self) -> Reading | None:
        return self._members.get(self._head)

    @property
    def members(self) -> list[Reading]:
        return list(self._members.values())

    @property
    def end(self) -> int:
        """The position after the last word that inflects."""
        return max(self._members, default=-1) + 1

    def inflected(self, requested: Cell) -> Inflected:
        roles = [self._staying(at) for at in range(len(self.parsed))]
        if self.head is None:
            return Inflected(roles, None, NO_HEAD)
        heads = self._head_forms(self.head, requested)
        roles[self._head] = Role(self.head.form, "the head", self._ordered(self._head, heads))
        if not heads:
            return Inflected(roles, None)
        cell = heads[0].meanings
        stands_alone = len(self._members) == 1 and self._head == len(roles) - 1
        if self._grammar.is_bound(cell) and not stands_alone:
            made = f"{heads[0].form} is a word of its own, and the others cannot follow it"
            return Inflected(roles, None, made)
        styles = (requested & self._grammar.styles) or self._styles_of(heads[0])
        for at, categories in self._agreeing(cell):
            taken = cell & self._grammar.values_of(categories)
            forms = self._words.agreeing(self._members[at], taken | styles)
            role = f"agrees with {self.head.form} in {', '.join(categories)}"
            roles[at] = Role(self.parsed[at].text, role, self._ordered(at, forms))
        return Inflected(roles, cell)

    def agreement(self, requested: Cell) -> Cell | None:
        """The head's meanings or, where a conjunction joins heads, what they are together."""
        cell = self.inflected(requested).meanings
        members = [word for word in self.parsed if word.is_member]
        joiners = {
            second.link["between"]
            for first, second in pairwise(members)
            if second.link and first.reading and not self._grammar.is_modifier(first.reading)
        }
        heads = [x.meanings for x in self.members if not self._grammar.is_modifier(x)]
        for conjunction, cells in self._grammar.rules["conjunctions"]:
            if cell is not None and conjunction in joiners and len(heads) > 1:
                return self._conjoined(list(map(frozenset, cells)), heads)
        return cell

    def _conjoined(self, cells: list[Cell], parts: Sequence[Cell]) -> Cell:
        """The first cell with a part's gender, or else the last. Like plurals stay as they are."""
        number = cells[0] & self._grammar.kept
        if len({part & self._grammar.agreeing for part in parts}) == 1 and number <= parts[0]:
            return parts[0]
        return next((x for x in cells if any(x - number <= part for part in parts)), cells[-1])

    def _rank(self, reading: Reading) -> int | None:
        return self._grammar.head_rank(reading, self._given)

    def _staying(self, at: int) -> Role:
        word = self.parsed[at]
        if word.reading and word.link:
            return Role(
                word.text, f"stays, as {word.reading.lemma} {{{word.reading.meanings}}}", None
            )
        return Role(word.text, "stays", None, self._is_unexplained(at))

    def _is_unexplained(self, at: int) -> bool:
        """Whether a word that stays is unknown, or a common word that is typed as a lemma."""
        text, grammar = self.parsed[at].text, self._grammar
        if not text.isalpha() or self._words.is_frozen(text):
            return False
        readings = self._words.readings(text)
        if any(fits_any(grammar.rules["skipped"], each) for each in [unread(text), *readings]):
            return False
        if not readings:
            return not (text.islower() and at + 1 == self._head)  # as the first part of a loan is
        if not text.islower() or any(word.link for word in self.parsed[self.end : at]):
            return False
        lemmas = [each.meanings for each in readings if each.lemma == text]
        return bool(lemmas) and all(x & grammar.cases and x & grammar.kept for x in lemmas)

    def _styles_of(self, head: Reading) -> Cell:
        """The styles whose form for the head's cell is the same, to pass on: modrýma očima."""
        styles = self._grammar.styles
        return styles & {
            meaning
            for twin in self._words.lookup.analyze(head.form)
            if twin.lemma == head.lemma and twin.meanings - styles == head.meanings
            for meaning in twin.meanings
        }

    def _agreeing(self, cell: Cell) -> Iterator[tuple[int, list[str]]]:
        """Each other member, with the categories that every link from the head to it carries."""
        after = [at for at in self._members if at > self._head]
        before = [at for at in reversed(self._members) if at < self._head]
        # A link is kept with the later of its two words.
        for members, holders in ((after, after), (before, [self._head, *before])):
            carried = list(self._grammar.vocabulary.declared.categories)
            for at, holder in zip(members, holders, strict=False):
                link = self.parsed[holder].link
                if link is None or (link["when"] and not is_among(link["when"], cell)):
                    break
                carried = [name for name in carried if name in link["categories"]]
                yield at, carried

    def _head_forms(self, head: Reading, requested: Cell) -> list[Reading]:
        """The head's forms. A noun stays a nominative if no case is asked, a verb no infinitive."""
        grammar = self._grammar

        def without(dropped: Cell) -> list[Reading]:
            own = grammar.vocabulary.meanings(head.meanings - dropped)
            return self._words.in_cell(head._replace(meanings=own), requested)

        # Some words change their gender with their number: dítě, děti; rok, let.
        genders = grammar.genders
        if self._is_counted and head.form.casefold() == head.lemma.casefold():
            preferred = grammar.rules["preferred_when_counted"]
            if forms := [x for x in without(genders) if not all(_misses(preferred, x))]:
                return forms
        return without(frozenset()) or without(grammar.lemma_meanings) or without(genders)

    def _ordered(self, at: int, forms: list[Reading]) -> list[Reading]:
        """A word's variants. Before a name or its like it may prefer one: panu Janu Novákovi."""
        following = (word for word in self.parsed[at + 1 :] if word.is_member)
        joined = takewhile(lambda x: x.link and x.link["between"] in ("", "-"), following)
        later = [word.reading for word in joined if word.reading]
        rank = self._rank(self._members[at])
        if not any(self._rank(each) == rank or each.form.istitle() for each in later):
            return forms
        return sorted(forms, key=lambda each: _misses(self._grammar.rules["preferred"], each))


def _misses(preferred: list[tuple[str, Cells]], reading: Reading) -> list[bool]:
    """For each preferred ending, whether the form lacks it."""
    return [
        not (reading.form.endswith(ending) and is_among(cells, reading.meanings))
        for ending, cells in preferred
    ]
