"""Which meanings each morph of a derivation expresses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from crs.core.system import FINAL, NO_MEANINGS
from crs.explain.cells.projection import Edit
from crs.explain.gloss.letters import Letter, Morph, Replay, spelt
from crs.explain.gloss.paradigms import TableCells
from crs.explain.gloss.spelling import bare, consonants, is_vowel, toneless
from crs.language.reading.features import Cell

# Beside a template it is the affixes that mark person and number, even where the stem varies too.
_PERSONS, _NUMBERS = frozenset({"p1", "p2", "p3"}), frozenset({"sg", "du", "pl"})


class Division:
    """The `letters` of a word, divided into morphs as the cells of its derivation are added.

    `names` are the glosses of affixes that have no meanings, by their spelling: -a. `endings` gives
    those that a spelt-out form of a cell may have.
    """

    def __init__(
        self, lemma: str, names: Mapping[str, str], endings: Callable[[Cell], Iterable[str]]
    ) -> None:
        self.stem = Morph()
        self.letters = [Letter(text, self.stem, at) for at, text in enumerate(lemma)]
        self._names, self._endings = names, endings
        # Each cell's meanings, and the morph that they follow if no letters express them.
        self._cells: list[tuple[Cell, Morph]] = []

    @property
    def morphs(self) -> list[Morph]:
        return list(dict.fromkeys(letter.morph for letter in self.letters))

    @property
    def first_ending(self) -> Morph:
        """The morph that the word ended with after the cell of the entry's own table."""
        return self._cells[0][1] if self._cells else self.stem

    def merge(self, morph: Morph, into: Morph) -> None:
        """Give all the letters of one morph to another."""
        self.letters = [x._replace(morph=into) if x.morph is morph else x for x in self.letters]

    def follow(self, morph: Morph, later: Morph) -> None:
        """What came after a morph now comes after the `later` one that was cut from its end."""
        self._cells = [(cell, later if last is morph else last) for cell, last in self._cells]

    def note_unspoken(self) -> None:
        """Give each meaning that no letters express to the morph that it follows."""
        morphs = self.morphs
        spoken = NO_MEANINGS.union(*(each.meanings | each.mutation for each in morphs))
        host = morphs[-1] if morphs else self.stem
        for number, (meanings, last) in enumerate(self._cells):
            if self.stem.is_template and not number:
                self.stem.mutation |= meanings - spoken
            else:
                (last if last in morphs else host).unspoken |= meanings - spoken
            spoken |= meanings

    def add_cell(
        self, edits: list[Edit], meanings: Cell, later: Cell, paradigm: TableCells, boundary: str
    ) -> None:
        """Replay one cell, which has these `meanings`. Those of the cells after it are `later`."""
        # A row may also repeat a meaning only to choose what precedes it.
        meanings = meanings.difference(*(each.meanings for each in self.morphs)) or meanings
        boundary = boundary if edits[-1].after.label == FINAL else ""

        def endings() -> list[str]:
            return [each + boundary for each in self._endings(meanings)]

        replays = []
        for edit in edits:
            replays.append(Replay(self.letters, edit, self.stem, paradigm, endings))
            self.letters = replays[-1].letters
        self.letters = self.letters[: len(self.letters) - len(boundary)]
        cell = _ReplayedCell(self, replays, paradigm, later, is_first=not self._cells)
        affixes = cell.share_out(meanings)
        for affix in () if meanings else affixes:
            self._name_or_merge(affix)
        self._cells.append((meanings, self.letters[-1].morph if self.letters else self.stem))

    def first_suffix(self) -> list[Letter]:
        """The letters of the morph after the stem, unless that is a copy or was declared."""
        letters = self.letters
        end = max((at + 1 for at, x in enumerate(letters) if x.morph is self.stem), default=0)
        if end in (0, len(letters)) or letters[end].morph.is_copy or letters[end].morph.is_declared:
            return []
        return [each for each in letters[end:] if each.morph is letters[end].morph]

    def give_to_stem(self, letters: list[Letter]) -> None:
        given = set(map(id, letters))
        self.letters = [x._replace(morph=self.stem) if id(x) in given else x for x in self.letters]

    def inward(self, morph: Morph) -> Morph:
        """The neighbour of an affix on the side of the stem."""
        morphs = self.morphs
        at = morphs.index(morph)
        if self.stem in morphs[at:]:
            return morphs[at + 1]
        return morphs[at - 1] if at else self.stem

    def _name_or_merge(self, affix: Morph) -> None:
        """An affix with no meanings joins its neighbour, unless the glossary has a gloss for it."""
        letters = spelt([each for each in self.letters if each.morph is affix]).strip("+^=")
        is_prefix = self.stem in self.morphs[self.morphs.index(affix) :]
        affix.name = self._names.get(f"{letters}-" if is_prefix else f"-{letters}", "")
        affix.is_declared = bool(affix.name)
        if not affix.name:
            self.merge(affix, self.inward(affix))


class _ReplayedCell:
    """The runs of letters that the edits of one cell have added, and what they did to the stem."""

    def __init__(
        self,
        division: Division,
        replays: list[Replay],
        paradigm: TableCells,
        later: Cell,
        *,
        is_first: bool,
    ) -> None:
        self._division, self._replays, self._paradigm = division, replays, paradigm
        self._later, self._is_first = later, is_first
        self._is_last = replays[-1].edit.after.label == FINAL

    def share_out(self, meanings: Cell) -> list[Morph]:
        """Give the meanings to the new affixes and to the stem, and return those affixes."""
        if any(each.is_template for each in self._replays):
            return self._share_with_template(meanings)
        self._give_to_affixes(meanings)
        self._restore_root()
        affixes = self._new_morphs()
        self._note_mutations(meanings - self._later, has_affix=bool(affixes))
        return affixes

    def _share_with_template(self, meanings: Cell) -> list[Morph]:
        """In katab-tu the stem marks the perfective, and the suffix is left with the person."""
        stem, paradigm = self._stem_letters(), self._paradigm
        own = paradigm.shared_by(stem, meanings)
        if meanings & _PERSONS:
            own -= _PERSONS | _NUMBERS
        else:
            own = paradigm.chosen_by(stem, meanings) or own
        self._give_to_affixes(meanings - own or meanings)
        affixes = self._new_morphs()
        self._division.stem.is_template = True
        self._division.stem.mutation |= ((affixes and own) or meanings) - self._later
        return affixes

    def _new_morphs(self) -> list[Morph]:
        edits = [each.edit for each in self._replays]
        return [x for x in self._division.morphs if any(x.made_by is edit for edit in edits)]

    def _stem_letters(self) -> str:
        return spelt([x for x in self._division.letters if x.morph is self._division.stem])

    def _restore_root(self) -> None:
        """Take back the root's consonants, where a table spells them with the ending: dn-ů.

        A stem that ends in letters of the author's own, as admi does, needs no help.
        """
        division, stem = self._division, self._stem_letters()
        suffix = division.first_suffix()
        if not suffix or suffix[0].morph not in self._new_morphs():
            return
        if [x for x in division.letters if x.morph is division.stem][-1].position is None:
            return
        rest, root = spelt(suffix), self._paradigm.root
        ends = (n for n in range(1, len(rest) + 1) if not is_vowel(rest[n - 1]))
        wanted = self._paradigm.root_consonants(stem)
        taken = max((n for n in ends if wanted.startswith(consonants(stem + rest[:n]))), default=0)
        if taken and bare(stem + rest).startswith(bare(root)):
            taken = max(taken, len(root) - len(stem))
        division.give_to_stem(suffix[:taken])

    def _give_to_affixes(self, meanings: Cell) -> None:
        """Prefixes, infixes and copies each express all the meanings. Suffixes share them."""
        letters, new = self._division.letters, self._new_morphs()
        last_old = max((at for at, x in enumerate(letters) if x.morph not in new), default=-1)
        ending = {letter.morph for letter in letters[last_old + 1 :]}
        suffixes = [each for each in new if each in ending and not each.is_copy]
        others = [each for each in new if each not in suffixes]
        for morph in others:
            morph.meanings = meanings
        self._give_to_suffixes(suffixes, meanings)

    def _give_to_suffixes(self, runs: list[Morph], meanings: Cell) -> None:
        """A run is a suffix of its own if it marks some meanings. The last takes the rest."""
        division = self._division
        for run, onward in zip(runs, [*runs[1:], None], strict=False):
            replay = next(each for each in self._replays if each.edit is run.made_by)
            if onward is None:
                own = meanings if self._is_ending(replay, meanings) else None
            else:
                own = self._marked_by_stem(replay, meanings)
            if own is not None:
                run.meanings, meanings = own, meanings - own
            elif onward and self._starts_suffix(replay, onward, meanings):
                division.merge(run, onward)
            else:
                division.merge(run, division.inward(run))

    def _marked_by_stem(self, replay: Replay, meanings: Cell) -> Cell | None:
        """The meanings of what a stem adds, if it is a morph: all cells with Häuser are plural."""
        if not replay.edit.origin.stem or replay.may_replace_root:
            return None
        marked = self._marked(replay) & meanings
        return marked if marked - self._later and marked != meanings else None

    def _starts_suffix(self, replay: Replay, onward: Morph, meanings: Cell) -> bool:
        """Whether a run is the start of the next one, and not the end of the stem.

        What a `stem` line adds to a root makes a stem, as in reg-is. But in a table of suffixes,
        or where only an alternation adds the rest, it is there for the suffix: the d of -da.
        """
        if not replay.edit.origin.stem:
            return True
        if replay.may_replace_root:
            return False
        is_for_suffix = not self._is_first or bool(
            onward.made_by and onward.made_by.origin.alternation
        )
        is_marking = bool((self._marked(replay) & meanings) - self._later)
        return is_marking or (replay.only_adds and is_for_suffix and not replay.redefines_stem)

    def _is_ending(self, replay: Replay, meanings: Cell) -> bool:
        """Whether the last run of a cell is its suffix."""
        # A row may name a meaning only to choose what follows, and then it does not mark it.
        repeated = meanings & self._later
        if repeated and not self._marked(replay) & repeated:
            return False
        if not replay.edit.origin.stem:
            return True
        if marked := self._marked(replay) & meanings:
            return bool(marked - self._later)
        follows_affix = all(
            x.morph.made_by is not replay.edit for x in self._division.first_suffix()
        )
        is_added = replay.only_adds and (
            self._is_last or (follows_affix and not replay.redefines_stem)
        )
        return is_added or self._paradigm.marks_category(replay.edit.after.word)

    def _marked(self, replay: Replay) -> Cell:
        return self._paradigm.marked(replay.edit.after.word)

    def _note_mutations(self, meanings: Cell, has_affix: bool) -> None:
        """A new vowel may mark a meaning beside an affix; any change may, in the place of one."""
        stem, is_bare = self._division.stem, not has_affix and self._is_last
        before, after = self._replays[0].edit.before.word, spelt(self._division.letters)
        is_tonal = before != after and toneless(before) == toneless(after)
        for replay in self._replays if meanings else ():
            origin = replay.edit.origin
            if replay.replaces_stem and not has_affix:
                stem.meanings |= meanings
            elif (replay.subtracts or is_tonal) and not has_affix:
                stem.mutation |= meanings
            elif replay.changes_vowel or (replay.changes_stem and is_bare):
                if origin.stem or origin.alternation:
                    marked = self._marked(replay) & meanings
                elif has_affix:
                    marked = self._paradigm.chosen_by(self._stem_letters(), meanings)
                else:
                    marked = meanings
                is_only_sign = not has_affix and (marked or (is_bare and replay.changes_vowel))
                stem.mutation |= meanings if is_only_sign else marked
