"""Why no `derive` line makes a word that looks derived.

For unknow: undoing `un<S>` leaves know, which is a verb, as the line asks. But its entry has the
column `reverse=-`, and that is the reason.
"""

from __future__ import annotations

from collections.abc import Iterator

from crs.base.characters import listed
from crs.language.formation.closure import Closure
from crs.language.formation.rules import FormationRule, Lexeme
from crs.lookup.derived.search import DerivedSearch
from crs.lookup.interpreter import Interpreter


def why_not_derived(interpreter: Interpreter, lemma: str) -> str:
    """What keeps the likeliest line from making a lemma; nothing if none comes near it."""
    if interpreter.derived is None or interpreter.knows(lemma):
        return ""
    reasons = sorted(_reasons(interpreter, interpreter.derived, lemma, set()))
    return reasons[0][1] if reasons else ""


def _reasons(
    interpreter: Interpreter, search: DerivedSearch, lemma: str, asked: set[str]
) -> Iterator[tuple[int, str]]:
    """Each with its rank: a base that the line takes is nearer than one of another class."""
    asked.add(lemma)
    closure = search.closure
    for base, rule in search.apparent_origins(lemma):
        entries = [Lexeme(*each) for each in interpreter.lexemes(base)]
        taken = [each for each in entries if each.label in rule.bases]
        line = f"`derive {rule.name}` ({rule.place})"
        for entry in taken:
            if obstacle := _obstacle(closure, rule, entry, lemma):
                yield 0, f"{line} would make {lemma} of {closure.lemma(base)}, but {obstacle}"
        if entries and not taken:
            patterns = listed(interpreter.description.patterns[x.label].cells[0] for x in entries)
            has = f"{closure.lemma(base)}, which has the pattern {patterns}"
            yield 1, f"{line} takes {rule.source}, so it does not make {lemma} of {has}"
        if not entries and len(base) < len(lemma) and closure.lemma(base) not in asked:
            inner = _reasons(interpreter, search, closure.lemma(base), asked)
            yield from ((rank + 2, reason) for rank, reason in inner)


def _obstacle(closure: Closure, rule: FormationRule, base: Lexeme, lemma: str) -> str:
    formation = closure.formation
    if rule.name in formation.opted_out.get(base, ()):
        return f"that entry opts out, with {rule.name}=-"
    results = formation.results(rule, base.word)
    if not results:
        return f"its form {rule.form} does not fit that word"
    if not formation.is_open(rule, base):
        return "an earlier line of that name fits, and only the first applies"
    lemmas = [closure.lemma(word) for word in results]
    if lemma not in lemmas:
        return f"the sound rules make that {listed(lemmas, 'or')}"
    blocker = closure.blocker(rule, results[lemmas.index(lemma)])
    return f"the listed word {blocker.word} blocks it" if blocker else ""
