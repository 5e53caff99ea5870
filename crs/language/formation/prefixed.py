"""The labels of words that inflect like their base: `derive re verb -> = re<S>`.

The rules of a regular verb take any word, so relock has the label of lock. Those of an irregular
one take only its lemma, as `write -> wrote` does. So rewrite gets a label of its own, with the same
rules after any prefix: `<prefix>write -> <prefix>wrote`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from crs.core.sides import Variable, variables_of
from crs.core.system import Rule


def only_lemma(rules: Sequence[Rule]) -> str:
    """The one word that the rules of a label take; nothing if they may take others."""
    lefts = {rule.left for rule in rules}
    left = lefts.pop() if len(lefts) == 1 else ()
    return left[0] if len(left) == 1 and isinstance(left[0], str) else ""


def after_any_prefix(rules: Sequence[Rule], label: str, prefix: Variable) -> Iterator[Rule]:
    for rule in rules:
        written = rule.origin.sides
        origin = rule.origin._replace(
            sides=written if written and variables_of(written[0]) else None
        )
        left, right = (prefix, *rule.left), (prefix, *rule.right)
        yield rule._replace(labels=(label,), left=left, right=right, origin=origin)
