"""The `phrase` block, read into plain data that a compiled file can hold as JSON."""

from __future__ import annotations

from typing import TypedDict

from crs.errors import did_you_mean, fault
from crs.language.reading.features import Features
from crs.language.reading.forms import typed_variable
from crs.language.reading.lines import Token

Cells = list[list[str]]
_EXAMPLES = {
    "lemma": "lemma nom inf",
    "name": "name prop keeps number",
    "head": "head verb noun adj",
    "agree": "agree adj noun in gender number case",
    "stay": "stay noun gen",
    "skip": 'skip adv "van"',
    "guess": "guess noun,prop,masc,sg",
    "prefer": "prefer u for noun,masc,sg,dat",
    "modifier": "modifier adj det",
    "count": "count num takes pl,gen when nom|acc as neut,sg",
    "govern": "govern prep with after-prep",
    "use": 'use vocalised for "v" before /[vf].*/',
    "conjoin": "conjoin a as pl,masc|fem",
    "frozen": "frozen abbr /.*ého/",
    "loan": "loan /[a-z]+/ /[a-z]*g/ as inan,sg",
    "accents": "accents áéíóú",
}
_COUNTED = "counted"


class _ListedTerm(TypedDict):
    cells: Cells
    words: list[str]


class Term(_ListedTerm, total=False):
    """A word that has one of the `cells`, is one of the `words`, or matches the `pattern`."""

    pattern: str


class Link(TypedDict):
    """Two neighbours that agree in `categories` or, with none, of which the second stays."""

    first: Term
    between: str
    second: Term
    categories: list[str]
    when: Cells


class Counting(TypedDict):
    """What some numerals do to their noun.

    It takes the first of `takes`, or a later one if it is typed so. With a `when`, that cell's case
    holds only for a phrase in those cells. `whole` is what a verb then agrees with.
    """

    numerals: list[Term]
    takes: Cells
    when: Cells
    whole: list[str]


class Government(TypedDict):
    """Words that give their case to what follows, and the meanings that it takes if it can."""

    governors: list[Term]
    meanings: list[str]


class Juncture(TypedDict):
    """The meanings that a governing word takes before some words."""

    meanings: list[str]
    governors: list[Term]
    followers: list[Term]


class PhraseRules(TypedDict):
    lemma: Cells
    name: Cells
    keeps: list[str]
    heads: list[Term]
    links: list[Link]
    skipped: list[Term]
    guessed: Cells
    preferred: list[tuple[str, Cells]]
    preferred_when_counted: list[tuple[str, Cells]]
    modifiers: list[Term]
    countings: list[Counting]
    governments: list[Government]
    junctures: list[Juncture]
    conjunctions: list[tuple[str, Cells]]
    frozen: list[Term]
    loans: list[tuple[Term, Term, list[str]]]
    accents: list[str]


def no_phrase_rules() -> PhraseRules:
    return PhraseRules(
        lemma=[],
        name=[],
        keeps=[],
        heads=[],
        links=[],
        skipped=[],
        guessed=[],
        preferred=[],
        preferred_when_counted=[],
        modifiers=[],
        countings=[],
        governments=[],
        junctures=[],
        conjunctions=[],
        frozen=[],
        loans=[],
        accents=[],
    )


def read_phrase_line(rules: PhraseRules, line: Token, features: Features) -> None:
    """Add one line of a `phrase` block to the rules."""
    keyword, *words = line.words()
    if keyword.text not in _EXAMPLES:
        remedy = f"A line of a phrase block starts with one of: {' '.join(_EXAMPLES)}."
        remedy = did_you_mean(keyword.text, _EXAMPLES, remedy)
        raise fault(keyword.place, f"unknown keyword {keyword.text!r}", remedy)
    _Line(keyword, features).read(rules, words)


class _Line:
    def __init__(self, keyword: Token, features: Features) -> None:
        self._keyword = keyword
        self._features = features

    def read(self, rules: PhraseRules, words: list[Token]) -> None:
        self._require(bool(words))
        match self._keyword.text:
            case "lemma":
                rules["lemma"] += self._cells(words)
            case "guess":
                rules["guessed"] += self._cells(words)
            case "head":
                rules["heads"] += self._terms(words)
            case "skip":
                rules["skipped"] += self._terms(words)
            case "modifier":
                rules["modifiers"] += self._terms(words)
            case "frozen":
                rules["frozen"] += self._terms(words)
            case "accents":
                rules["accents"] += [word.unquoted() for word in words]
            case "name":
                names, kept = self._split(words, "keeps")
                rules["name"] += self._cells(names)
                rules["keeps"] += map(self._features.category, kept)
            case "prefer":
                self._preference(rules, words)
            case "count":
                rules["countings"].append(self._counting(words))
            case "govern":
                governors, added = self._split_if_marked(words, "with")
                meanings = self._meanings(added)
                rules["governments"].append(
                    Government(governors=self._terms(governors), meanings=meanings)
                )
            case "use":
                rules["junctures"].append(self._juncture(words))
            case "conjoin":
                conjunctions, cells = self._split(words, "as")
                rules["conjunctions"] += [(x.unquoted(), self._cells(cells)) for x in conjunctions]
            case "loan":
                parts, cell = self._split(words, "as")
                self._require(len(parts) == 2)
                first, last = self._terms(parts)
                rules["loans"].append((first, last, self._meanings(cell)))
            case _:
                rules["links"].append(self._link(words))

    def _preference(self, rules: PhraseRules, words: list[Token]) -> None:
        endings, cells = self._split(words, "for")
        is_counted = [each.text for each in cells[-2:]] == ["when", _COUNTED]
        selected = self._cells(cells[:-2] if is_counted else cells)
        preferred = rules["preferred_when_counted"] if is_counted else rules["preferred"]
        preferred += [(each.unquoted(), selected) for each in endings]

    def _link(self, words: list[Token]) -> Link:
        categories: list[Token] = []
        when: list[Token] = []
        if self._keyword.text == "agree":
            words, categories = self._split(words, "in")
            categories, when = self._split_if_marked(categories, "when")
        self._require(len(words) in (2, 3))
        return Link(
            first=self._term(words[0]),
            between=words[1].unquoted() if len(words) == 3 else "",
            second=self._term(words[-1]),
            categories=list(map(self._features.category, categories)),
            when=self._cells(when),
        )

    def _counting(self, words: list[Token]) -> Counting:
        numerals, rest = self._split(words, "takes")
        rest, whole = self._split_if_marked(rest, "as")
        takes, when = self._split_if_marked(rest, "when")
        return Counting(
            numerals=self._terms(numerals),
            takes=self._cells(takes),
            when=self._cells(when),
            whole=self._meanings(whole),
        )

    def _juncture(self, words: list[Token]) -> Juncture:
        meanings, rest = self._split(words, "for")
        governors, followers = self._split(rest, "before")
        return Juncture(
            meanings=self._meanings(meanings),
            governors=self._terms(governors),
            followers=self._terms(followers),
        )

    def _split(self, words: list[Token], marker: str) -> tuple[list[Token], list[Token]]:
        """The words before a marker, and those after it."""
        texts = [word.text for word in words]
        self._require(marker in texts[1:-1])
        position = texts.index(marker, 1)
        return words[:position], words[position + 1 :]

    def _split_if_marked(self, words: list[Token], marker: str) -> tuple[list[Token], list[Token]]:
        is_marked = any(word.text == marker for word in words)
        return self._split(words, marker) if is_marked else (words, [])

    def _terms(self, words: list[Token]) -> list[Term]:
        return list(map(self._term, words))

    def _term(self, word: Token) -> Term:
        if word.text.startswith('"'):
            return Term(cells=[], words=word.text.replace('"', "").casefold().split("|"))
        if word.text.startswith("/"):
            if len(word.text) < 3 or not word.text.endswith("/"):
                remedy = "Write it between two slashes, with no space inside: /[vf].*/"
                raise fault(word.place, "this pattern is not closed", remedy)
            pattern = typed_variable("phrase", word.part(1, -1)).pattern
            return Term(cells=[], words=[], pattern=pattern)
        return Term(cells=self._cells([word]), words=[])

    def _cells(self, words: list[Token]) -> Cells:
        features = self._features
        return [features.ordered(cell) for word in words for cell in features.selector(word)]

    def _meanings(self, words: list[Token]) -> list[str]:
        """One cell, or no meanings if there is no word."""
        self._require(len(words) < 2)
        return self._features.ordered(self._features.single_cell(words[0])) if words else []

    def _require(self, is_well_formed: bool) -> None:
        if not is_well_formed:
            example = f"For example: {_EXAMPLES[self._keyword.text]}"
            raise fault(self._keyword.place, "this line is incomplete", example)
