"""Which meanings each morph of a derivation expresses."""

from __future__ import annotations

from crs.core.system import FINAL, NO_MEANINGS
from crs.explain.cells.projection import Edit, edits_of, meanings_of
from crs.explain.gloss.letters import Letter, Morph, Replay
from crs.explain.gloss.paradigms import Paradigms
from crs.explain.proofs.prover import Derivation
from crs.language.reading.features import Cell


class Division:
    """The `letters` of a synthesis, divided into morphs. Only `glossed` meanings count."""

    def __init__(
        self, derivation: Derivation, glossed: Cell, paradigms: Paradigms, boundary: str
    ) -> None:
        self.stem = Morph()
        self.letters = [Letter(text, self.stem, at) for at, text in enumerate(derivation.lemma)]
        self._paradigms, self._boundary = paradigms, boundary
        self.root = paradigms.root(derivation.lemma, derivation.label)
        # Each cell's meanings, and the morph that they follow if no letters express them.
        self._cells: list[tuple[Cell, Morph]] = []
        cells = edits_of(derivation.start, derivation.steps)
        meanings = [meanings_of(edits) & glossed for edits in cells]
        for number, edits in enumerate(cells):
            self._add_cell(edits, meanings[number], NO_MEANINGS.union(*meanings[number + 1 :]))

    @property
    def morphs(self) -> list[Morph]:
        return list(dict.fromkeys(letter.morph for letter in self.letters))

    def merge(self, morph: Morph, into: Morph) -> None:
        self.letters = [x._replace(morph=into) if x.morph is morph else x for x in self.letters]

    def follow(self, morph: Morph, later: Morph) -> None:
        """What came after a morph now comes after the `later` one that was cut from its end."""
        self._cells = [(cell, later if last is morph else last) for cell, last in self._cells]

    def note_unspoken(self) -> None:
        """Give each meaning that no letters express to the morph that it follows."""
        morphs = self.morphs
        spoken = NO_MEANINGS.union(*(each.meanings | each.mutation for each in morphs))
        host = morphs[-1] if morphs else self.stem
        for meanings, last in self._cells:
            (last if last in morphs else host).unspoken |= meanings - spoken
            spoken |= meanings

    def _add_cell(self, edits: list[Edit], meanings: Cell, later: Cell) -> None:
        # A row may also repeat a meaning only to choose what precedes it.
        meanings = meanings.difference(*(each.meanings for each in self.morphs)) or meanings
        replays = []
        for edit in edits:
            replays.append(Replay(self.letters, edit, self.stem, self.root))
            self.letters = replays[-1].letters
        if edits[-1].after.label == FINAL and self._boundary:
            self.letters = self.letters[: -len(self._boundary)]
        affixes = self._new_affixes(edits, replays, meanings, later)
        if not meanings:
            self._without_meanings(affixes, edits)
        self._note_mutations(replays, meanings - later, has_affix=bool(affixes))
        self._cells.append((meanings, self.letters[-1].morph if self.letters else self.stem))

    def _new_affixes(
        self, edits: list[Edit], replays: list[Replay], meanings: Cell, later: Cell
    ) -> list[Morph]:
        morphs = self.morphs
        new = [each for each in morphs if any(each.made_by is edit for edit in edits)]
        last_old = max((at for at, x in enumerate(self.letters) if x.morph not in new), default=-1)
        ending = {letter.morph for letter in self.letters[last_old + 1 :]}
        suffixes = [each for each in new if each in ending and not each.is_copy]
        others = [each for each in new if each not in suffixes]
        for morph in others:
            morph.meanings = meanings
        return others + self._suffixes(suffixes, replays, meanings, later)

    def _suffixes(
        self, runs: list[Morph], replays: list[Replay], meanings: Cell, later: Cell
    ) -> list[Morph]:
        """A run is a suffix of its own if it marks some meanings. The last takes the rest."""
        suffixes: list[Morph] = []
        for run, onward in zip(runs, [*runs[1:], None], strict=False):
            replay = next(each for each in replays if each.edit is run.made_by)
            is_stem = bool(replay.edit.origin.stem)
            marked = self._marked(replays, replay) & meanings if onward or is_stem else meanings
            is_root = is_stem and replay.may_replace_root
            if is_root if onward else self._is_buffer(replays, replay, meanings & later):
                self.merge(run, self._before(run))
            elif onward and is_stem and marked - later and marked != meanings:
                run.meanings, meanings = marked, meanings - marked
                suffixes.append(run)
            elif onward and (not is_stem or marked - later):
                self.merge(run, onward)
            elif not onward and (not is_stem or self._is_ending(replays, replay, marked, later)):
                run.meanings = meanings
                suffixes.append(run)
            else:
                self.merge(run, self._before(run))
        return suffixes

    def _is_buffer(self, replays: list[Replay], replay: Replay, repeated: Cell) -> bool:
        """A row may name a meaning only to choose what follows, and then it does not mark it."""
        return bool(repeated) and not self._marked(replays, replay) & repeated

    def _is_ending(self, replays: list[Replay], replay: Replay, marked: Cell, later: Cell) -> bool:
        """Whether the letters that a stem adds are the ending of a cell that has no other."""
        if marked:
            return bool(marked - later)
        start, word = replays[0].edit.before, replay.edit.after.word
        is_last = replays[-1].edit.after.label == FINAL
        return (is_last and replay.only_adds) or self._paradigms.marks_category(start, word)

    def _marked(self, replays: list[Replay], replay: Replay) -> Cell:
        return self._paradigms.marked(replays[0].edit.before, replay.edit.after.word)

    def _before(self, morph: Morph) -> Morph:
        morphs = self.morphs
        return morphs[morphs.index(morph) - 1] if morphs[0] is not morph else self.stem

    def _without_meanings(self, affixes: list[Morph], edits: list[Edit]) -> None:
        """A table of its own names such an affix. Elsewhere its letters join their neighbour."""
        table = edits[0].origin.table if self._cells and not meanings_of(edits) else ""
        for affix in affixes:
            if table:
                affix.name = table
            else:
                self.merge(affix, self._before(affix))

    def _note_mutations(self, replays: list[Replay], meanings: Cell, has_affix: bool) -> None:
        """A new vowel may mark a meaning beside an affix; any change may, in the place of one."""
        is_bare = not has_affix and replays[-1].edit.after.label == FINAL
        for replay in replays if meanings else ():
            if replay.replaces_stem and not has_affix:
                self.stem.meanings |= meanings
            elif replay.changes_vowel or (replay.changes_stem and is_bare):
                origin = replay.edit.origin
                is_shared = origin.stem or origin.alternation
                marked = self._marked(replays, replay) & meanings if is_shared else meanings
                self.stem.mutation |= marked if has_affix or not marked else meanings
