"""An alternation from examples: a few changes, of which the first that matches applies.

Of habl → hábl, cant → cánt and agremi → agrémi, the first two share <rest>a<C> -> <rest>á<C>.
Each change of each example is a candidate, also when said only of stems with more of its letters.
The one that mends most examples is put in front of the rules so far, for as long as one pays.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from crs.induction.finding.alignment import DOUBLING, REST, Aligner, Change, ChangePart

Rules = tuple[Change, ...]
# A rule mends this many examples for each that it breaks, and a few at least.
_REGULAR, _FEWEST_WORDS = 3, 3
_MOST_RULES, _MOST_TRIED, _MOST_EXAMPLES = 30, 120, 1500
_CONTEXT = 2
# In examples, what each part of a rule costs; so does counting from the start of the stem.
_PART = 0.3


def rules_of(examples: Sequence[tuple[str, str]], aligner: Aligner) -> Rules:
    """The changes that most stems undergo which can."""
    examples = examples[:: len(examples) // _MOST_EXAMPLES + 1]
    changed = [(old, new) for old, new in examples if old != new]
    # Where most words change, less evidence will do.
    fewest = 2 if 2 * len(changed) > len(examples) else _FEWEST_WORDS
    counts = Counter(x for pair in changed for x in dict.fromkeys(_candidates(*pair, aligner)))
    plain = {way for pair in changed for way in aligner.ways(*pair)}
    # As bit sets, the examples that each candidate matches, and those that it gets right.
    reach = {}
    for rule in (x for x, count in counts.most_common(_MOST_TRIED) if count >= fewest):
        letters, matched, right = max((part.old for part in rule), key=len), 0, 0
        for at, (old, new) in enumerate(examples):
            if letters in old and (made := aligner.changed(old, rule)):
                matched |= 1 << at
                right |= (made == new) << at
        reach[rule] = matched, right
    rules: list[Change] = []
    good = sum((old == new) << at for at, (old, new) in enumerate(examples))

    def gain(rule: Change) -> float:
        matched, right = reach[rule]
        mended, broken = (right & ~good).bit_count(), (matched & good & ~right).bit_count()
        changing = matched & ~(right & good)
        # Of the many ways to narrow a change, some will fit a few words by chance.
        enough = fewest if rule in plain else fewest + 2
        is_regular = mended >= max(enough, _REGULAR * broken, changing.bit_count() / 2)
        return mended - broken - _PART * (len(rule) + (rule[0].type != REST)) if is_regular else 0

    while (
        len(rules) < _MOST_RULES and (best := max(reach, key=gain, default=())) and gain(best) > 0
    ):
        rules.insert(0, best)
        matched, right = reach.pop(best)
        good = good & ~matched | right
    return tuple(rules)


def _candidates(old: str, new: str, aligner: Aligner) -> Iterator[Change]:
    """The more general ones first."""
    ways = aligner.ways(old, new)
    yield from ways
    if ways == [DOUBLING]:
        for size in range(1, min(_CONTEXT + 1, len(old))):
            yield ChangePart(REST), ChangePart("", old[-size:], new[-size - 1 :])
    for change in ways if ways != [DOUBLING] else ():
        values = aligner.values(old, change)
        for at in (0, len(change) - 1):
            if change[at].type not in ("", REST) and len(values[at]) == 1:
                yield (*change[:at], ChangePart("", values[at], values[at]), *change[at + 1 :])
        if change[0].type == REST and not change[1].type:
            _, was, now = change[1]
            for size in range(1, min(_CONTEXT, len(values[0]) - 1) + 1):
                context = values[0][-size:]
                yield (change[0], ChangePart("", context + was, context + now), *change[2:])
