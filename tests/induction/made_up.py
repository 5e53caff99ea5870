"""Made-up languages, as rows of lemma, form and meanings."""

import random
from itertools import product

import crs
from crs.induction.inducer import grammar_text

PERSONS = ["p1 sg", "p2 sg", "p3 sg", "p1 pl", "p2 pl", "p3 pl"]
CONJUGATIONS = {
    "ar": ("o as a amos atis an", "aba abas aba abamos abatis aban", "e es e emos etis en"),
    "er": ("o es e emos etis en", "ia ias ia iamos iatis ian", "a as a amos atis an"),
    "ir": ("o es e imos itis en", "iva ivas iva ivamos ivatis ivan", "a as a amos atis an"),
}


def stems(count, seed, vowels="aeiou", finals="lmnrtd"):
    choose = random.Random(seed).choice
    made = (
        choose("bdfgklmnprstv") + choose(vowels) + choose("bdfgklmnprst") + choose(vowels)
        for _ in range(3 * count)
    )
    return [start + choose(finals) for start in list(dict.fromkeys(made))[:count]]


def verb(stem, ending, strong=None):
    """`strong` is the stem of the stressed cells of the present and the subjunctive."""
    for tense, suffixes in zip(("pres", "past", "subj"), CONJUGATIONS[ending], strict=True):
        for person, suffix in zip(PERSONS, suffixes.split(), strict=True):
            is_stressed = tense != "past" and person not in ("p1 pl", "p2 pl")
            own = strong if strong and is_stressed else stem
            yield stem + ending, own + suffix, f"{tense} {person}"


def verbs(count=60):
    """Three conjugations. A third of the stems with e in their last syllable change it to ie."""
    rows = []
    for number, stem in enumerate(stems(count, 1, vowels="aeeo")):
        strong = f"{stem[:-2]}ie{stem[-1]}" if stem[-2] == "e" and number % 3 == 0 else None
        rows += verb(stem, ["ar", "ar", "er", "ar", "ir"][number % 5], strong)
    return rows


def noun(stem):
    """Number, possessor and case, in suffixes with vowel harmony."""
    vowel = "e" if [x for x in stem if x in "aeoö"][-1] in "eö" else "a"
    numbers = {"sg": "", "pl": "lAr"}
    possessors = {"": "", "my": "Am", "your": "An", "our": "AmAz"}
    cases = {"nom": "", "gen": "Ak", "dat": "gA", "loc": "dA", "abl": "dAs", "ins": "ilA"}
    for parts in product(numbers.items(), possessors.items(), cases.items()):
        meanings, suffixes = zip(*parts, strict=True)
        yield stem, stem + "".join(suffixes).replace("A", vowel), " ".join(meanings)


def prefixing(stem):
    subjects = {"p1 sg": "ni", "p2 sg": "u", "p3 sg": "a", "p1 pl": "tu", "p3 pl": "wa"}
    tenses = {"pres": "na", "past": "li", "fut": "ta", "perf": "me"}
    objects = {"": "", "me": "ni", "thee": "ku", "him": "m", "it": "ki", "them": "vi"}
    for parts in product(subjects.items(), tenses.items(), objects.items()):
        meanings, prefixes = zip(*parts, strict=True)
        yield stem, "".join(prefixes) + stem, " ".join(meanings)


def sample(rows, share, seed=0):
    choose = random.Random(seed)
    return [row for row in rows if choose.random() < share]


def text_of(rows):
    return "".join("\t".join(row) + "\n" for row in [("lemma", "form", "meanings"), *rows])


def induced(rows):
    """The grammar's text, and the morphology that is read from it."""
    text = grammar_text(text_of(rows))
    return text, crs.parse(text)


def wrong(morphology, rows):
    """The rows whose form is not the first, by the lexicon or by a guess."""
    return [
        (lemma, form, meanings)
        for lemma, form, meanings in rows
        if morphology.synth(lemma, meanings.split(), guess=True)[:1] != [form]
    ]
