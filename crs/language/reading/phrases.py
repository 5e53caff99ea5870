"""The `phrase` block, read into plain data that a compiled file can hold as JSON."""

from __future__ import annotations

from typing import TypedDict

from crs.errors import did_you_mean, fault
from crs.language.reading.features import Features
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
}


class Term(TypedDict):
    """A word that has one of the `cells`, or is one of the `words`."""

    cells: Cells
    words: list[str]


class Link(TypedDict):
    """Two neighbours that agree in `categories` or, with none, of which the second stays."""

    first: Term
    between: str
    second: Term
    categories: list[str]
    when: Cells


class PhraseRules(TypedDict):
    lemma: Cells
    name: Cells
    keeps: list[str]
    heads: list[Term]
    links: list[Link]
    skipped: list[Term]
    guessed: Cells
    preferred: list[tuple[str, Cells]]


def no_phrase_rules() -> PhraseRules:
    return PhraseRules(
        lemma=[], name=[], keeps=[], heads=[], links=[], skipped=[], guessed=[], preferred=[]
    )


def read_phrase_line(rules: PhraseRules, line: Token, features: Features) -> None:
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
                rules["heads"] += map(self._term, words)
            case "skip":
                rules["skipped"] += map(self._term, words)
            case "name":
                names, kept = self._split(words, "keeps")
                rules["name"] += self._cells(names)
                rules["keeps"] += map(self._features.category, kept)
            case "prefer":
                endings, cells = self._split(words, "for")
                rules["preferred"] += [(each.unquoted(), self._cells(cells)) for each in endings]
            case _:
                rules["links"].append(self._link(words))

    def _link(self, words: list[Token]) -> Link:
        categories: list[Token] = []
        when: list[Token] = []
        if self._keyword.text == "agree":
            words, categories = self._split(words, "in")
            if any(each.text == "when" for each in categories):
                categories, when = self._split(categories, "when")
        self._require(len(words) in (2, 3))
        return Link(
            first=self._term(words[0]),
            between=words[1].unquoted() if len(words) == 3 else "",
            second=self._term(words[-1]),
            categories=list(map(self._features.category, categories)),
            when=self._cells(when),
        )

    def _split(self, words: list[Token], marker: str) -> tuple[list[Token], list[Token]]:
        texts = [word.text for word in words]
        self._require(marker in texts[1:-1])
        position = texts.index(marker, 1)
        return words[:position], words[position + 1 :]

    def _term(self, word: Token) -> Term:
        if word.text.startswith('"'):
            return Term(cells=[], words=word.text.replace('"', "").casefold().split("|"))
        return Term(cells=self._cells([word]), words=[])

    def _cells(self, words: list[Token]) -> Cells:
        features = self._features
        return [features.ordered(cell) for word in words for cell in features.selector(word)]

    def _require(self, is_well_formed: bool) -> None:
        if not is_well_formed:
            example = f"For example: {_EXAMPLES[self._keyword.text]}"
            raise fault(self._keyword.place, "this line is incomplete", example)
