"""A written word as the tagger sees it: the readings that are its candidates, and their traits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import compress, count
from operator import attrgetter, itemgetter
from typing import NamedTuple

from crs.base import limits
from crs.base.memory import Memory
from crs.lookup.readings import LEXICON, UNKNOWN, Meanings, Reading
from crs.tagger import candidates, features
from crs.tagger.candidates import ACRONYM, FOREIGN, NAME_AS_CITED, PROPER, as_it_stands
from crs.tagger.features import Ambiguity, ambiguity_of, values_of
from crs.tagger.frequencies import Frequencies
from crs.tagger.hashed import HashedWeights
from crs.tagger.spelling import Speller
from crs.text.tokens import is_emoticon
from crs.text.words import Analyze, WordSource, leniently

# Edges grow as the square of this. No word of a bundled morphology comes near it.
MOST_CANDIDATES = 200
_NAMES_OF_A_KNOWN_WORD = 2
_LONGEST_TITLE, _LONGEST_PARTICLE = 4, 3
# After these marks a capital may be a sentence's.
_BEFORE_CAPITALS = frozenset([*'!?:…„“"«»‚‘–—', "..."])
# Many surnames are ordinary words too, but none is a pronoun or a preposition.
_OPEN_CLASSES = frozenset({"NOUN", "ADJ", "VERB", "ADV"})
_REMEMBERED_WORDS, _REMEMBERED_AMBIGUITIES = 40_000, 5_000
_NO_MEANINGS = Meanings()
_spelling_of, _lemma_of, _meanings_of = map(itemgetter, range(3))
_entry_of = itemgetter(0, 1, 3)
_form_of, _is_known = attrgetter("form"), attrgetter("is_known")


class Candidate(NamedTuple):
    """A reading with its tags in the `ud` scheme: `NOUN|Case=Acc|Gender=Fem|Number=Sing`."""

    reading: Reading
    tags: str

    @property
    def upos(self) -> str:
        return upos_of(self.tags)


class Word(NamedTuple):
    """A written word with its candidates, and their traits packed for the lattice.

    It `is_known` if the lexicon has it, and `is_start` if its capital may be a sentence's.
    """

    form: str
    readings: tuple[Reading, ...]
    ambiguity: Ambiguity
    traits: bytes
    lemma_traits: bytes
    is_known: bool = True
    is_start: bool = False

    @property
    def candidates(self) -> list[Candidate]:
        return list(map(Candidate, self.readings, self.ambiguity.tags))

    def narrowed(self, is_kept: Callable[[Candidate], bool]) -> Word:
        """The word with only some of its candidates; or as it is, if none would be left."""
        kept = [at for at, candidate in enumerate(self.candidates) if is_kept(candidate)]
        if len(kept) in (0, len(self.readings)):
            return self
        size = len(self.lemma_traits) // len(self.readings)
        return self._replace(
            readings=tuple(self.readings[at] for at in kept),
            ambiguity=ambiguity_of(tuple(self.ambiguity.tags[at] for at in kept)),
            lemma_traits=b"".join(self.lemma_traits[at * size : (at + 1) * size] for at in kept),
        )


_own, _of_tag, _of_lemma = features.BOUNDARY_TRAITS
# What stands between sentences.
BOUNDARY = Word("", (), Ambiguity(("",), _of_tag, 0, 0, 0), _own, _of_lemma)


@lru_cache(_REMEMBERED_AMBIGUITIES)
def upos_of(tags: str) -> str:
    return values_of(tags).get("", "X")


@lru_cache(_REMEMBERED_AMBIGUITIES)
def feats_of(tags: str) -> str:
    return "|".join(tag for tag in tags.split("|") if "=" in tag)


class Words:
    """Makes each written word once. A capital says more inside a sentence than at its start.

    With a `speller`, unknown words are given accents.
    """

    def __init__(
        self, lexicon: WordSource, frequencies: HashedWeights, speller: Speller | None = None
    ) -> None:
        assert lexicon.ud
        self._lexicon = lexicon
        self._rarities = Frequencies(frequencies).rarities
        self._speller = speller
        self._ud_tags = lexicon.ud.write
        self._as_cited = (NAME_AS_CITED,) if "Case" in lexicon.ud.written_features() else ()
        self._tags_of = cache(lambda meanings: self._ud_tags(Reading("", "", meanings)))
        self._ambiguity = lru_cache(_REMEMBERED_AMBIGUITIES)(self._new_ambiguity)
        self._made = Memory(partial(self._word, False), _REMEMBERED_WORDS)
        self._inside = self._made.__getitem__
        self._first = Memory(partial(self._word, True), _REMEMBERED_WORDS // 4).__getitem__
        self._spellings = lru_cache(1)(self._new_spellings)  # asked for twice in a row
        self._or_foreign = lru_cache(_REMEMBERED_AMBIGUITIES)(self._new_or_foreign)

    def prepare(self, forms: Iterable[str]) -> None:
        """Make at once those of these words that are quicker to make together."""
        short = [x for x in self._made.unseen(forms) if len(x) <= limits.WORD_LENGTH]
        found = self._lexicon.analyze_many(short).items()
        self._made.keep(
            {x: self._known(False, x, tuple(own[:MOST_CANDIDATES])) for x, own in found if own}
        )

    def of_sentence(self, forms: Sequence[str]) -> list[Word]:
        return self.in_context(self.one_by_one(forms))

    def one_by_one(self, forms: Sequence[str]) -> list[Word]:
        """Each word as it would be anywhere, but for its capital."""
        words, is_start, last, inside = [], True, "", self._inside
        for form in forms:
            if form.islower():  # as most are
                words.append(inside(form))
                is_start, last = False, form
                continue
            is_start = is_start or (form.isupper() and last.isupper())  # as in a heading
            words.append(self.at_start(form) if is_start else inside(form))
            if form == ".":  # after a title, which is short, a name follows
                is_start = len(last) > _LONGEST_TITLE or not last.isalnum()
            else:
                is_start = form in _BEFORE_CAPITALS or (is_start and not form[:1].isalnum())
            last = form
        return words

    def in_context(self, words: list[Word]) -> list[Word]:
        """Give the words of a sentence the candidates that they owe to their neighbours."""
        forms = list(map(_form_of, words))
        self._allow_foreign(words, forms)
        if "." in forms[:-1] or not self._lexicon.abbreviations.shortened.isdisjoint(forms[-2:]):
            self._read_abbreviations(words, forms)
        return words

    def _read_abbreviations(self, words: list[Word], forms: list[str]) -> None:
        """Give initials, and the words of listed abbreviations, their only readings."""
        abbreviations = self._lexicon.abbreviations
        before_stops = [*compress(count(), map(".".__eq__, forms[1:]))]
        for at in before_stops:
            is_letter = len(forms[at]) == 1 and forms[at].isupper()
            if is_letter and at + 2 < len(forms) and not forms[at + 2].isdigit():
                words[at] = self._initial(forms[at])
        if not abbreviations.shortened.isdisjoint(map(forms.__getitem__, before_stops)):
            for at, reading in abbreviations.found_in(forms):
                words[at] = self._described(forms[at], (reading,), (), False)

    def _initial(self, letter: str) -> Word:
        """The M of `M. Novák` is no metre."""
        listed = tuple(x for x in _asked(self._lexicon.analyze, letter) if x.lemma == letter)
        return self._described(letter, listed, (ACRONYM,), False)

    def _allow_foreign(self, words: list[Word], forms: list[str]) -> None:
        """Let a word be foreign beside an unknown one in plain letters, or inside a name."""
        suspects = []
        if not all(map(_is_known, words)):
            unknown = (at for at, x in enumerate(words) if not x.is_known and _is_plain(x.form))
            suspects = [x for at in unknown for x in (at - 1, at + 1) if 0 <= x < len(words)]
        for at in compress(count(1), map(str.istitle, forms[2:])):  # Ludwig van Beethoven
            if len(forms[at]) <= _LONGEST_PARTICLE and forms[at - 1].istitle():
                tags = words[at].ambiguity.tags
                if forms[at].islower() and FOREIGN in tags:
                    words[at] = words[at].narrowed(lambda each: "Style=" not in each.tags)
                elif set(map(upos_of, tags)) <= _OPEN_CLASSES:
                    suspects.append(at)
        for at in suspects:
            if _is_plain(forms[at]) and FOREIGN not in words[at].ambiguity.tags:
                words[at] = self._or_foreign(words[at])

    def at_start(self, form: str) -> Word:
        return self._first(form) if form[:1].isupper() else self._inside(form)

    def as_if_unknown(self, form: str, is_start: bool) -> Word:
        """A word with guesses for its candidates, whether or not the lexicon has it."""
        guess = self._lexicon.guess_name if form.istitle() and not is_start else self._lexicon.guess
        costs = self._spellings(form)
        guesses = [reading for spelling in costs for reading in _asked(guess, spelling)]
        more = as_it_stands(form)
        if form.istitle():  # a name is oftener in its citation form than the lexicon's words are
            guesses += self._guesses_of(form, {form})
            more += self._as_cited
        if not form.islower():
            guesses = candidates.in_fitting_capitals(guesses, self._ud_tags)
        return self._described(form, tuple(guesses[:MOST_CANDIDATES]), more, is_start, costs)

    def with_lemmas(self, word: Word, lemmas: set[str]) -> Word | None:
        """A word with the further guesses that make it a name of these lemmas, if there are any."""
        own = [each for each in word.readings if each.source != UNKNOWN]
        if any(each.form != word.form for each in own):  # its accents are in doubt too
            return None
        added = self._guesses_of(word.form, lemmas.difference(map(_lemma_of, own)))
        readings, more = (*own, *added)[:MOST_CANDIDATES], word.ambiguity.tags[len(own) :]
        return self._described(word.form, readings, more, word.is_start) if added else None

    def _as_a_name(self, readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
        """Guesses that take a known word for a name: the likeliest, and `pan Kudla` by `kudla`."""
        form = readings[0].form
        guesses = _asked(self._lexicon.guess_widely, form)
        names = [each for each in guesses if self._ud_tags(each).startswith(PROPER)]
        lemmas = [*dict.fromkeys(map(_lemma_of, names))][:_NAMES_OF_A_KNOWN_WORD]
        lemmas += [each.lemma.capitalize() for each in readings]
        return tuple(each for each in names if each.lemma in lemmas)

    def _guesses_of(self, form: str, lemmas: set[str]) -> list[Reading]:
        """The guesses, however unlikely, by which a form is a name of one of these lemmas."""
        guesses = leniently(self._lexicon.guess_widely, form) if lemmas else []
        return [x for x in guesses if x.lemma in lemmas and self._ud_tags(x).startswith(PROPER)]

    def _new_spellings(self, form: str) -> dict[str, float]:
        """An unknown word's spellings, and how unlikely each is."""
        if self._speller and len(form) <= limits.WORD_LENGTH and form.isalnum():
            return self._speller.spellings(form)
        return {form: 0}

    def _word(self, is_start: bool, form: str) -> Word:
        """A word with the readings of the lexicon, or else with guesses."""
        if not form.isalnum() and is_emoticon(form):
            return self._described(form, (), as_it_stands(form), is_start)
        readings = _asked(self._lexicon.analyze, form)
        if not readings and self._speller:
            readings = self._by_speller(form, self._speller)
        if not readings:
            return self.as_if_unknown(form, is_start)
        return self._known(is_start, form, readings)

    def _by_speller(self, form: str, speller: Speller) -> tuple[Reading, ...]:
        """The readings of a word that no index lists, such as one with a prefix, once it is spelt.

        Its last letter may have any accent, since the context tells that better than the speller.
        """
        last = form[-1:] + speller.accented.get(form[-1:], "")
        for start in dict.fromkeys(spelling[:-1] for spelling in self._spellings(form)):
            if found := [x for end in last for x in _asked(self._lexicon.analyze, start + end)]:
                return tuple(found[:MOST_CANDIDATES])
        return ()

    def _known(self, is_start: bool, form: str, readings: tuple[Reading, ...]) -> Word:
        """A word of the lexicon, which its capital or its style may show to be something else."""
        if len(set(map(_lemma_of, readings))) > 1:
            readings = candidates.nearest_to_form(
                readings, self._ud_tags, is_start or form.isupper()
            )
        more: tuple[str, ...] = ()
        if form[0].isupper() and not is_start:
            classes = set(map(upos_of, map(self._ud_tags, readings)))
            if form.istitle() and classes <= _OPEN_CLASSES:
                readings += self._as_a_name(readings)
            if classes <= _OPEN_CLASSES or (
                form.isupper() and form not in map(_lemma_of, readings)
            ):
                more = as_it_stands(form)
        if not more and _is_plain(form) and all("Style=" in self._ud_tags(x) for x in readings):
            more = (FOREIGN,)  # de, von
        if not more and not form.islower() and form not in map(_spelling_of, readings):
            more = as_it_stands(form)  # Rene need not be René
        return self._described(form, readings, more, is_start)

    def _new_or_foreign(self, word: Word) -> Word:
        return self._described(word.form, word.readings, (FOREIGN,), word.is_start)

    def _described(
        self,
        form: str,
        readings: tuple[Reading, ...],
        more: tuple[str, ...],
        is_start: bool,
        costs: Mapping[str, float] | None = None,
    ) -> Word:
        """A word with these candidates.

        `more` are the tags of further candidates, which have the form for their lemma. `costs` says
        how unlikely each spelling of an unknown word is.
        """
        ambiguity = self._ambiguity(tuple(map(_meanings_of, readings)), more)
        if ambiguity.has_twins:
            readings = candidates.distinct(readings, ambiguity.tags)
            ambiguity = self._ambiguity(tuple(map(_meanings_of, readings)), more)
        if more:
            readings += (Reading(form, form, _NO_MEANINGS, UNKNOWN),) * len(more)
        small, entries = form.lower(), list(map(_entry_of, readings))
        is_known = readings[0].source == LEXICON
        if entries.count(entries[0]) == len(entries):
            _, lemma, source = entries[0]
            of_lemmas = features.lemma_traits(small, lemma, source) * len(entries)
            listed = lemma if features.is_listed(lemma, source) else ""
        else:
            of_spelling, of_lemma = self._rarities(readings, ambiguity.tags)
            packed = features.rival_lemma_traits(small, entries, costs or of_spelling, of_lemma)
            of_lemmas = b"".join(map(packed.__getitem__, entries))
            lemmas = {lemma for _, lemma, source in packed if features.is_listed(lemma, source)}
            listed = " ".join(sorted(lemmas))
        own = features.word_traits(small, listed, ambiguity, _shape(form, is_start, is_known))
        return Word(form, readings, ambiguity, own, of_lemmas, is_known, is_start)

    def _new_ambiguity(self, meanings: tuple[Meanings, ...], more: tuple[str, ...]) -> Ambiguity:
        return ambiguity_of((*map(self._tags_of, meanings), *more))


def _asked(analyze: Analyze, form: str) -> tuple[Reading, ...]:
    return tuple(leniently(analyze, form)[:MOST_CANDIDATES])


def _is_plain(form: str) -> bool:
    return form.isascii() and form.isalpha()


def _shape(form: str, is_start: bool, is_known: bool) -> str:
    """A word's capitals and digits, its place and whether it is known, as a trait."""
    if form.islower():
        letters = "a" if form.isalpha() else "a-"
    elif form.isdigit():
        letters = "0" * min(len(form), 5)
    elif form.isupper():
        letters = "A" * min(len(form), 5)
    else:
        letters = "Aa" if form.istitle() else "aA" if form.isalpha() else "-"
    return f"{letters} {is_start} {is_known or form.isascii() + 2}"
