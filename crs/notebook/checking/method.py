"""Whether a grammar makes its forms in the way that an exercise is about."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from crs.base.characters import counted, listed
from crs.core import rewriting
from crs.explain.proofs.prover import Prover
from crs.morphology import Morphology, workbench_of
from crs.notebook.checking import rule_order
from crs.notebook.checking.findings import Remark, cell_of
from crs.notebook.checking.own_text import OwnText
from crs.notebook.checking.requirements import RequiredCell, Task


class MethodJudge:
    """Holds the student's text, and the derivations that it gives, to a task's requirements."""

    def __init__(self, morphology: Morphology, own: OwnText, task: Task) -> None:
        self._morphology = morphology
        self._interpreter = workbench_of(morphology).interpreter
        self._own = own
        self._task = task

    def findings(self, keyword: str, items: tuple[str, ...]) -> Iterator[Remark]:
        match keyword:
            case "through:":
                if not self._passes_through(*items):
                    yield Remark(f"No derivation of {items[0]} passes through {items[1]}.")
            case "brackets:":
                yield from self._structures(items[0], " ".join(items[2:]).split("/"))
            case "at-most:":
                yield from self._at_most(int(items[0]), items[1])
            case "uses:":
                if not self._own.has(" ".join(items)):
                    yield Remark(f"The exercise asks you to use `{' '.join(items)}`.")
            case "size:":
                if (size := self._own.size) > int(items[0]):
                    text = f"Your rules have {size} characters, and the exercise allows {items[0]}."
                    yield Remark(f"{text} Say only once what several lines share.", waits=True)
            case "sound-rules:":
                yield from self._sound_rules(int(items[0]))
            case "ordered:" | "opaque:":
                found = (self._interaction(x, must_be_opaque=keyword == "opaque:") for x in items)
                yield from islice(chain.from_iterable(found), 1)

    def on_listing(self, cell: RequiredCell) -> Iterator[Remark]:
        """A word that the check adds unseen must come out by rule, even once it is revealed."""
        if all(entry[0] != cell.lemma for entry in self._task.hidden.entries):
            return
        given = "\n".join(self._task.shown.lines)
        if lines := self._own.spelling_out(cell.lemma, cell.wanted or (), given):
            text = f"You spell out {cell.lemma}, which stands for all words like it."
            yield Remark(f"{text} Write a rule for what they have in common.", lines)

    def _structures(self, word: str, wanted: Sequence[str]) -> Iterator[Remark]:
        found = {_spaced(each.brackets) for each in self._morphology.structure(word)}
        asked = set(map(_spaced, wanted))
        has, lacks = listed(sorted(found)), listed(sorted(asked - found), "or")
        if not found:
            text = f"{word} has no reading, and should be {listed(sorted(asked))}."
        elif lacks:
            text = f"{word} is {has}, but not {lacks}."
        elif found != asked:
            text = f"{word} is also {listed(sorted(found - asked))}, which it should not be."
        else:
            return
        yield Remark(text, self._own.derivations_in(found - asked))

    def _at_most(self, most: int, text: str) -> Iterator[Remark]:
        meanings = {x for cell in self._task.cells for each in cell.requests for x in cell_of(each)}
        lines = self._own.mentions(text, meanings)
        if len(lines) > most:
            limit = f"allows at most {most}" if most else "needs none"
            said = f"You write `{text}` {counted(len(lines), 'time')}; the exercise {limit}."
            yield Remark(said, list(dict.fromkeys(lines)))

    def _sound_rules(self, most: int) -> Iterator[Remark]:
        rules = self._interpreter.description.phonology.written
        count = sum(rule.alternatives for rule in rules)
        if count > most:
            text = f"Your sound rules list {count} changes, and the exercise needs only {most}."
            lines = self._own.among(rule.place for rule in rules)
            yield Remark(
                f"{text} Let one rule do the work of several, or remove a repeat.",
                lines,
                waits=True,
            )

    def _interaction(self, form: str, *, must_be_opaque: bool) -> Iterator[Remark]:
        """If the form is not made at all, a requirement on its cell says so."""
        prover = Prover(self._interpreter)
        grounds = filter(None, map(prover.grounds, self._morphology.analyze(form)))
        derivations = [x for each in grounds for piece in each.pieces for x in piece]
        if not derivations:
            is_said = any(form in (cell.wanted or ()) for cell in self._task.cells)
            yield Remark("" if is_said else f"{form} has no reading.")
            return
        test = rule_order.is_opaque if must_be_opaque else rule_order.is_ordered
        sounds = [each.sounds for each in derivations if each.sounds]
        if any(test(self._interpreter.description.phonology, each) for each in sounds):
            return
        rules = [x.rule for each in sounds[:1] for x in each.applications]
        lines = self._own.among(x.place for x in rules if not rule_order.only_removes_boundary(x))
        lacks = (
            "no rule hides why another applied" if must_be_opaque else "no order of rules matters"
        )
        yield Remark(
            f"{form} comes out, but in its derivation {lacks}, and that is what the exercise is "
            "about. Let each rule make one general change, and let them act in turn.",
            lines,
            waits=True,
        )

    def _passes_through(self, form: str, word: str) -> bool:
        description = self._interpreter.description
        system = description.system
        for middle in (x for x in rewriting.predecessors(system, form) if x.word == word):
            for state in rewriting.explore(middle, lambda x: rewriting.backward_steps(system, x)):
                is_entry = rewriting.entry_word(system, state, description.labels) is not None
                if is_entry and not system.clash(state.meanings):
                    return True
        return False


def _spaced(brackets: str) -> str:
    """Brackets as crs prints them, however they were spaced."""
    apart = " ".join(brackets.replace("[", " [").replace("]", "] ").split())
    return apart.replace("[ ", "[").replace(" ]", "]")
