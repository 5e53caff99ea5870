"""Random rules in a textbook's notation, and a direct reading of it to judge them by.

Nothing here uses the product. A segment is one character, the classes and the changes of features
are listed by hand, and the sites are found as in `cascades_at_random`.
"""

import itertools
import unicodedata
from typing import NamedTuple

from cascades_at_random import MOST_VARIANTS, site_lists

SPELLINGS = {"A": "aː", "I": "iː", "Á": "áː", "Í": "íː", "č": "t͡ʃ", "ǰ": "d͡ʒ"}
CONSONANTS, VOWELS = "pbtdčǰmnɲ", "aiAIáíÁÍ"
SEGMENTS = CONSONANTS + VOWELS
HEADER = "sounds ipa\ninventory p b t d t͡ʃ d͡ʒ m n ɲ a i aː iː\nphonology\n"
# Each variable's values, and the segments that have each.
VARIABLES = {
    "αvoice": {"+": "bdǰ", "-": "ptč"},
    "βplace": {"m": "pbm", "n": "tdn", "ɲ": "čǰɲ"},
    "Vᵢ": {each: each for each in VOWELS},
    "C₁": {each: each for each in CONSONANTS},
}
CLASSES = {
    "C": CONSONANTS,
    "V": VOWELS,
    "[ ]": SEGMENTS,
    "[-son]": "pbtdčǰ",
    "[+voice, −sonorant]": "bdǰ",
    "[+nasal]": "mnɲ",
    "Vː": "AIÁÍ",
    "V́": "áíÁÍ",
    "V[+high]": "iIíÍ",
    "a": "aá",
    "i": "ií",
    "t": "t",
    "{p, V}": "p" + VOWELS,
}
BOUND = {"[-son αvoice]": "αvoice", "C[βplace]": "βplace", "Vᵢ": "Vᵢ", "C₁": "C₁"}


def _table(before, after):
    return lambda target, values: target.translate(str.maketrans(before, after))


def _voiced(target, values):
    pair = ("ptč", "bdǰ") if values["αvoice"] == "+" else ("bdǰ", "ptč")
    return _table(*pair)(target, values)


def _fused(target, values):
    return "í" if set(target) & set("áíÁÍ") else "i"


# A target, an output, what it makes of a match, and the variable that a context must give it.
CHANGES = [
    (["[-son]"], "[+voice]", _table("ptč", "bdǰ"), None),
    (["[-son]"], "[αvoice]", _voiced, "[-son αvoice]"),
    (["[+nasal]"], "[βplace]", lambda target, values: values["βplace"], "C[βplace]"),
    (["V"], "Vː", _table("aiáí", "AIÁÍ"), None),
    (["Vː"], "V", _table("AIÁÍ", "aiáí"), None),
    (["V"], "[+stress]", _table("aiAI", "áíÁÍ"), None),
    (["a"], "i", _table("aá", "ií"), None),
    (["V"], "∅", lambda target, values: "", None),
    (["C"], "∅", lambda target, values: "", None),
    ([], "t", lambda target, values: "t", None),
    ([], "Vᵢ", lambda target, values: values["Vᵢ"], "Vᵢ"),
    (["C"], "C₁", lambda target, values: values["C₁"], "C₁"),
    (["Vᵢ", "Vᵢ"], "Vᵢː", lambda target, values: _table("aiáí", "AIÁÍ")(target[0], {}), None),
    (["V", "V"], "i", _fused, None),
    (["[+nasal]", "a"], "2 1", lambda target, values: target[::-1], None),
]


def spelt(word):
    return unicodedata.normalize("NFC", word.translate(str.maketrans(SPELLINGS)))


class Rule(NamedTuple):
    change: tuple
    contexts: list
    slash: str
    is_optional: bool

    @property
    def text(self):
        target, output, _, _ = self.change
        contexts = ", ".join(f"{' '.join(a)} __ {' '.join(b)}" for a, b in self.contexts)
        change = f"{' '.join(target) or '∅'} → {output}"
        return f"{change} {self.slash} {contexts}{' (optional)' if self.is_optional else ''}"

    def results(self, word):
        """A rule that names no + does not see any. Those inside a site keep their places."""
        seen = word.replace("+", "")
        after = [0]  # how many + stand at the start, and after each segment
        for each in word:
            after = [*after[:-1], after[-1] + 1] if each == "+" else [*after, 0]
        for sites in site_lists(set(self._cases()), seen, self.slash, self.is_optional):
            made = "+" * after[0]
            for start, end, output in sites:
                for at in range(start + 1, end):
                    made, output = made + output[:1] + "+" * after[at], output[1:]
                made += output + "+" * after[end] * (end > start)
            yield made

    def _cases(self):
        target, _, make, _ = self.change
        for left, right in self.contexts:
            names = sorted({BOUND[each] for each in left + target + right if each in BOUND})
            for chosen in itertools.product(*(VARIABLES[name] for name in names)):
                values = dict(zip(names, chosen, strict=True))
                sides = [tuple(_item(x, values) for x in side) for side in (left, target, right)]
                for match in itertools.product(*(members for members, _ in sides[1])):
                    exact = tuple(((each,), "") for each in match)
                    yield sides[0], exact, sides[2], make("".join(match), values)


def _item(item, values):
    if item in BOUND:
        return tuple(VARIABLES[BOUND[item]][values[BOUND[item]]]), ""
    if item in ("#", "{C, #}"):
        return tuple("#" + CONSONANTS * (item != "#")), ""
    count = {")": "?", "₀": "*"}.get(item[-1], "")
    return tuple(CLASSES[item.strip("()₀")]), count


def random_rule(random):
    change = random.choice(CHANGES)

    def side():
        shapes = ["{}"] * 4 + ["({})", "{}₀"]
        chosen = random.choices(list(CLASSES), k=random.choice([0, 1, 1, 2]))
        return [random.choice(shapes).format(each) for each in chosen]

    def context():
        sides = [side(), side()]
        if needed := change[3] or (random.random() < 0.1 and "[-son αvoice]"):
            own = random.choice(sides)
            own.insert(random.randint(0, len(own)), needed)
        edges = [[random.choice(["#", "{C, #}"])] if random.random() < 0.15 else [] for _ in sides]
        return edges[0] + sides[0], sides[1] + edges[1]

    contexts = [context() for _ in range(random.choice([1, 1, 1, 2]))]
    return Rule(change, contexts, random.choice(["/", "//", "\\\\"]), random.random() < 0.1)


def random_cascade(random):
    return [random_rule(random) for _ in range(random.randint(1, 3))]


def random_word(random, least=1, most=5):
    return "".join(random.choices("pbtdčmnaaiiAá++", k=random.randint(least, most)))


def block(rules):
    return HEADER + "".join(f"  {rule.text}\n" for rule in rules)


def surface_forms(rules, underlying):
    """None where optional rules make too many to list quickly."""
    words = {underlying}
    for rule in rules:
        words = {result for word in words for result in rule.results(word)}
        if len(words) > MOST_VARIANTS:
            return None
    return {spelt(word.replace("+", "")) for word in words}


def with_suffixes(random, rules):
    """A grammar, and each (lemma, meanings, underlying form) of it."""
    stems = sorted({random_word(random, 2, 4).strip("+") or "ta" for _ in range(5)})
    suffixes = {"sg": "", "du": "+" + random_word(random, 1, 2), "pl": random_word(random, 1, 2)}
    text = f"meanings sg du pl\n{block(rules)}table noun\n"
    text += "".join(f"  {name} <S>{spelt(suffix)}\n" for name, suffix in suffixes.items())
    text += "".join(f"word {spelt(stem)} noun\n" for stem in stems)
    forms = [
        (spelt(x), frozenset([name]), x + end) for x in stems for name, end in suffixes.items()
    ]
    return text, forms
