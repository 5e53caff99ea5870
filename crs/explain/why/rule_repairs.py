"""Small changes to quintuples, tables and alternations that might give a wanted form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from crs.core.derivation import Node
from crs.core.sides import Variable, matches
from crs.core.system import FINAL, Rule
from crs.explain.mistakes.boundaries import lost_boundary
from crs.explain.mistakes.miswritten_rules import fits, miswritings_of, results_of
from crs.explain.mistakes.refusals import TypeRefusal, refusals_of
from crs.explain.mistakes.written import WrittenGrammar, letters_of
from crs.explain.proofs.prover import leading_to
from crs.explain.why.obstacles import obstacle
from crs.explain.why.repairs import Repair, TrialRun
from crs.language.notation import rewrite_text, side_text

_ANY_WORD = (Variable("word", ".*"),)


def alternations_left_out(trial: TrialRun) -> Iterator[Repair]:
    """An alternation that changed the word is left out: at that step, or wherever it stands."""
    root, system = trial.tree, trial.description.system
    live = leading_to(root, [node for node in root.walk() if node.is_solution])
    changes: dict[Rule, str] = {}
    for before, rule, after in sorted(_steps(trial), key=lambda step: step[2] not in live):
        word, result = before.state.word, after.state.word
        if rule.origin.alternation and result not in (word, word + system.boundary):
            changes.setdefault(rule, f"{_applies(rule)}, which turns {word} into {result}")
    wholes = set()
    for rule, reason in changes.items():
        name = rule.origin.alternation
        yield Repair(reason, {rule: [_idle(rule, trial)]}, names=(name,))
        if name not in wholes:
            wholes.add(name)
            own = (each for each in system.rules if each.origin.alternation == name)
            yield Repair(reason, {each: [_idle(each, trial)] for each in own}, names=(name,))


def earlier_rewrites(trial: TrialRun) -> Iterator[Repair]:
    """A rewrite gets a word that an earlier one of its alternation has taken."""
    for node, refusal in _refusals(trial):
        if refusal.variable.excluded:
            rule, word = refusal.rule, node.state.word
            yield Repair(_taken(trial, refusal), _also(rule, word, [refusal.result]))


def exceptions_left_out(trial: TrialRun) -> Iterator[Repair]:
    """The entry has its plain table, without the exceptions that it lists."""
    table, *exceptions = trial.description.patterns[trial.entry.label].cells
    if exceptions and table in trial.description.patterns:
        shown = " ".join([x for x in exceptions if not _is_for_other_cell(x, trial)] or exceptions)
        yield Repair(f"its entry has {shown}, and the plain {table} would give that", label=table)


def rules_as_meant(trial: TrialRun) -> Iterator[Repair]:
    """A rule that does not match is reread as its author probably meant it."""
    written = WrittenGrammar(trial.description)
    for node, rule in _open_rules(trial):
        word = node.state.word
        for miswriting in () if fits(rule.left, word) else miswritings_of(rule, written):
            if results := results_of(miswriting.meant, word):
                mismatch = f"{side_text(rule.left)} ({rule.origin.place}) does not match {word}"
                yield Repair(f"{mismatch}: {miswriting.reason}", _also(rule, word, results))


def wider_types(trial: TrialRun) -> Iterator[Repair]:
    """A variable takes a value that its type refuses. A rule that spells more of the word leads."""
    refusals = sorted(_refusals(trial), key=lambda pair: -len(letters_of(pair[1].rule.left)))
    for node, refusal in refusals:
        if not refusal.variable.excluded:
            changes = _also(refusal.rule, node.state.word, [refusal.result])
            yield Repair(str(refusal), changes, stop=(node, refusal.brief()))


def unfinished_words(trial: TrialRun) -> Iterator[Repair]:
    """A quintuple gets the boundary that it lacks, or goes on to a label that exists."""
    system = trial.description.system
    for _, rule, after in _steps(trial):
        word, label, _ = after.state
        place, stop = rule.origin.place, (after, "a rule is miswritten")
        if label == FINAL and not word.endswith(system.boundary):
            ended = rule._replace(right=(*rule.right, system.boundary))
            reason = f"the rule at {place} finishes no word: {lost_boundary(rule, system)}"
            yield Repair(reason, {rule: [ended]}, stop=stop)
        elif label != FINAL and label not in system.by_label and not rule.origin.note:
            onward = rule._replace(continuations=(FINAL, *system.by_label))
            reason = f"the rule at {place} goes on to {label}, which no rule has"
            yield Repair(reason, {rule: [onward]}, stop=stop)


def early_ends(trial: TrialRun) -> Iterator[Repair]:
    """A quintuple after which the derivation stops takes the unused meanings, and ends the word."""
    for _, rule, after in _steps(trial):
        word, label, unused = after.state
        if rule.meanings and not rule.origin.note and not after.children:
            stop = obstacle(trial.description, after, trial.entry.meanings)
            at = "" if label == FINAL else f"at label {label} "
            last = rule._replace(meanings=rule.meanings | unused, continuations=(FINAL,))
            reason = f"the rule at {rule.origin.place} makes {word}, but {at}{stop}"
            yield Repair(reason, {rule: [last]}, stop=(after, "the derivation stops"))


def fewer_meanings(trial: TrialRun) -> Iterator[Repair]:
    """A quintuple does without the meanings that were not asked for."""
    description, requested = trial.description, trial.entry.meanings
    for node in trial.tree.walk():
        for rule in description.system.rules_from(node.state.label, node.state.word):
            if not rule.origin.note and (extra := rule.meanings - requested):
                needed = description.features.text(extra)
                reason = f"the rule at {rule.origin.place} leads to it only with {needed}"
                yield Repair(reason, {rule: [rule._replace(meanings=rule.meanings - extra)]})


def _is_for_other_cell(column: str, trial: TrialRun) -> bool:
    """Whether an entry's column, such as pl,gen=…, has a meaning that was not asked for."""
    selector, is_form, _ = column.partition("=")
    others = trial.description.features.position.keys() - trial.entry.meanings
    choices = (each.split("|") for each in selector.removesuffix("+").split(","))
    return bool(is_form) and any(map(others.issuperset, choices))


def _steps(trial: TrialRun) -> list[tuple[Node, Rule, Node]]:
    """Each rule that applied, between its two nodes."""
    nodes = trial.tree.walk()
    return [(node, x.step.rule, x) for node in nodes for x in node.children if x.step]


def _open_rules(trial: TrialRun) -> Iterator[tuple[Node, Rule]]:
    """The rules that the meanings allow at each node, whether or not they fit its word."""
    for node in (each for each in trial.tree.walk() if not each.same_as):
        rules = trial.description.system.by_label.get(node.state.label, ())
        yield from ((node, rule) for rule in rules if rule.meanings <= trial.entry.meanings)


def _refusals(trial: TrialRun) -> Iterator[tuple[Node, TypeRefusal]]:
    for node, rule in _open_rules(trial):
        yield from ((node, refusal) for refusal in refusals_of(rule, node.state.word))


def _also(rule: Rule, word: str, results: Iterable[str]) -> dict[Rule, list[Rule]]:
    """The change by which a rule makes these results of a word, beside all that it does now."""
    return {rule: [rule, *(rule._replace(left=(word,), right=(each,)) for each in results)]}


def _idle(rule: Rule, trial: TrialRun) -> Rule:
    """The rule passes any word on as it is, with the boundary if it is the last."""
    boundary = trial.description.system.boundary if FINAL in rule.continuations else ""
    return rule._replace(left=_ANY_WORD, right=(*_ANY_WORD, boundary))


def _applies(rule: Rule) -> str:
    return f"{rule.origin.alternation} applies {rewrite_text(rule)} ({rule.origin.place})"


def _taken(trial: TrialRun, refusal: TypeRefusal) -> str:
    """In an alternation, the first rule that fits is the only one to apply."""
    side = next(each for each in refusal.variable.excluded if matches(each, refusal.value))
    name, place = refusal.rule.origin.alternation, refusal.rule.origin.place
    for rule in trial.description.system.rules if name else ():
        if rule.left == side and rule.origin.alternation == name:
            return f"{_applies(rule)}, the first of its rules that fits {refusal.value}"
    return f"{name or 'a rule'} ({place}) excludes {refusal.value}, which is {side_text(side)}"
