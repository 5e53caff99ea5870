"""Random cascades of sound rules, and a direct reading of their definition to judge them by.

Nothing here uses the product. A word is a string with one character to a segment, a rule's
variables are tried with every value, and contexts are matched by Python's `re`.
"""

import itertools
import re
from typing import NamedTuple

# The declared segment ch and the marked letter ɛ́ are one character each, here.
SPELLINGS = {"č": "ch", "é": "ɛ́"}
LETTERS = "abtčéN+"
TYPES = {"V": ["a", "é"], "C": ["b", "t", "č"], "W": ["a", "ab", "tt"]}
MOST_VARIANTS = 16
NUMBERED = ["<V1>", "<C1>"]
HEADER = """\
segments ch
variable V = [aɛ́]
variable C = [bt]|ch
variable W = a|ab|tt
"""


def spelt(word):
    return word.translate(str.maketrans(SPELLINGS))


class Rule(NamedTuple):
    """Targets, outputs and contexts are lists of items, as they are written."""

    changes: list
    contexts: list
    arrow: str
    slash: str

    @property
    def text(self):
        changes = (f"{_text(a) or '∅'} {self.arrow} {_text(b) or '0'}" for a, b in self.changes)
        contexts = " , ".join(f"{_text(left)} _ {_text(right)}" for left, right in self.contexts)
        return " , ".join(changes) + (f" {self.slash} {contexts}" if contexts else "")

    def results(self, word):
        slash = self.slash if self.contexts else "/"
        for sites in site_lists(set(_cases(self)), word, slash, self.arrow == "(->)"):
            yield "".join(output for _, _, output in sites)


def _text(items):
    return spelt(" ".join(items))


def random_rule(random):
    def items(least, most, decorated):
        chosen = random.choices([*LETTERS, *TYPES, *NUMBERED], k=random.randint(least, most))
        shapes = ["{}"] * 5 + ["({})", "{}*"] * decorated
        return [random.choice(shapes).format(each) for each in chosen]

    def context():
        left, right = (items(0, random.choice([0, 1, 1, 2]), True) for _ in "lr")
        return [".#."] * (random.random() < 0.1) + left, right + [".#."] * (random.random() < 0.1)

    contexts = [context() for _ in range(random.choice([0, 1, 1, 1, 2]))]
    changes = []
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        target = [] if random.random() < 0.15 else items(1, 1, False)
        target += items(1, 2, True) if target and random.random() < 0.3 else []
        sure = [set(target + left + right) for left, right in contexts] or [set(target)]
        copies = sorted(set.intersection(*sure) & {*TYPES, *NUMBERED})
        length = random.choice([0, 1, 1, 1, 2] if target else [1, 1, 2])
        changes.append((target, random.choices([*LETTERS, *copies * 3], k=length)))
    arrow = "(->)" if random.random() < 0.15 else "->"
    return Rule(changes, contexts, arrow, random.choice(["/", "||", "//", "\\\\"]))


def random_cascade(random):
    return [random_rule(random) for _ in range(random.randint(1, 4))]


def random_word(random, least=1, most=4):
    return "".join(random.choices(LETTERS, k=random.randint(least, most)))


def block(rules):
    return HEADER + "phonology\n" + "".join(f"  {rule.text}\n" for rule in rules)


def surface_forms(rules, underlying):
    """None where optional rules make too many to list quickly."""
    words = {underlying}
    for rule in rules:
        results = (result for word in words for result in rule.results(word))
        words = list(itertools.islice(results, MOST_VARIANTS + 1))
        if len(words) > MOST_VARIANTS:
            return None
    return {spelt(word) for word in words}


def _cases(rule):
    """A variable is one string only where it is numbered or stands in the output."""
    copied = {item for _, output in rule.changes for item in output if item in TYPES}
    names = [*NUMBERED, *copied]
    for chosen in itertools.product(*(TYPES[name.strip("<1>")] for name in names)):
        values = dict(zip(names, chosen, strict=True))
        for target, output in rule.changes:
            for left, right in rule.contexts or [([], [])]:
                sides = (tuple(_item(x, values) for x in side) for side in (left, target, right))
                yield *sides, "".join(values.get(item, item) for item in output)


def _item(item, values):
    """The strings that an item stands for, and how often."""
    core = item.strip("()*")
    options = [values[core]] if core in values else TYPES.get(core, [core.strip(".")])
    return tuple(options), {")": "?", "*": "*"}.get(item[-1], "")


def site_lists(cases, word, slash, is_optional):
    """Each choice of (start, end, output) that covers the word. \\\\ is the mirror image of //."""
    step = -1 if slash == "\\\\" else 1

    def expression(items):
        groups = ("|".join(re.escape(x[::step]) for x in each) for each, _ in items[::step])
        return "".join(
            f"(?:{x}){count}" for x, (_, count) in zip(groups, items[::step], strict=True)
        )

    expressions = {(*map(expression, case[:3][::step]), case[3][::step]) for case in cases}
    for sites in _sites(expressions, word[::step], slash not in "/||", is_optional, 0, ""):
        size = len(word)
        yield sites if step == 1 else [(size - b, size - a, x[::-1]) for a, b, x in sites[::-1]]


def _sites(cases, word, spreads, is_optional, at, written):
    """The sites from this place on, with `written` made of what is before."""

    def outcomes(end, so_far):
        behind = "#" + (so_far if spreads else word[:at])
        found = {
            output
            for left, target, right, output in cases
            if bool(target) == (end > at) and re.fullmatch(target, word[at:end])
            if re.search(f"{left}$", behind) and re.match(right, word[end:] + "#")
        }
        return found | {word[at:end]} if found and is_optional else found

    for inserted in outcomes(at, written) or {""}:
        so_far = written + inserted
        if at == len(word):
            yield [(at, at, inserted)]
            continue
        matches = ((end, outcomes(end, so_far)) for end in range(len(word), at, -1))
        end, outputs = next((each for each in matches if each[1]), (at + 1, {word[at]}))
        for output in outputs:
            for rest in _sites(cases, word, spreads, is_optional, end, so_far + output):
                yield [(at, at, inserted), (at, end, output), *rest]


def with_affixes(random, rules, mark="?"):
    """A grammar, and each (lemma, meanings, underlying form) of it, to two laps of a cycle."""
    stems = sorted({random_word(random, most=3) for _ in range(4)})
    affixes = {f"m{n}": (random_word(random, 0, n % 2), random_word(random, 0, 2)) for n in (0, 1)}
    if affixes["m1"][0] and random.random() < 0.7:
        affixes["m1"] = (affixes["m1"][0], "")
    text = f"meanings {' '.join(affixes)}\n{block(rules)}"
    for name, (prefix, suffix) in affixes.items():
        text += f"table {name}-slot\n  {name} {spelt(prefix)}<S>{spelt(suffix)}\n"
    text += f"table word = {' '.join(f'{name}-slot{mark}' for name in affixes)}\n"
    text += "".join(f"word {spelt(stem)} word\n" for stem in stems)
    forms = []
    for stem, *counts in itertools.product(stems, *[range(3 if mark == "*" else 2)] * len(affixes)):
        word = stem
        for (prefix, suffix), count in zip(affixes.values(), counts, strict=True):
            word = prefix * count + word + suffix * count
        forms.append((spelt(stem), frozenset(itertools.compress(affixes, counts)), word))
    return text, forms
