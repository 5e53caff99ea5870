"""Scoring the tagger on a treebank.

Readings are scored on the treebank's own words, punctuation aside. Tokens and sentences are scored
apart: the treebank's text is put together again, and divided anew.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, tee

from crs.gold.evaluation import (
    OTHER_FEATURES,
    OTHER_LEMMA,
    Miss,
    Score,
    differences,
    scored_features,
)
from crs.gold.readers import NOT_GIVEN, GoldWord, ud_features
from crs.tagger.results import TaggedWord
from crs.tagger.tagging import Tagger
from crs.text.batches import in_whole_texts, text_spans
from crs.text.tokens import cut_between_tokens
from crs.text.treebank import TreebankSentence

Spelling = Callable[[str], str]
_OTHER_CLASS = "UPOS"
# A choice is counted as sure from this confidence on.
SURE = 0.9


def score_tagging(
    tagger: Tagger, sentences: Iterable[TreebankSentence], features: Sequence[str], typed: Spelling
) -> Score:
    """Count how many of a treebank's readings, tokens and sentences the tagger finds.

    `typed` gives the spelling in which the tagger gets each word.
    """
    score = Score()
    to_tag, to_compare = tee(sentences)
    texts = in_whole_texts([each] for each in to_tag)
    tagged = tagger.tag_texts(
        [[typed(word.form) for word in each.words] for each in batch[span]]
        for batch in texts
        for span in text_spans(batch)
    )

    def compared() -> Iterator[TreebankSentence]:
        for sentence, ours in zip(to_compare, tagged, strict=True):
            for gold, word in zip(sentence.words, ours, strict=True):
                _compare(gold, word, features, score)
            yield sentence

    _score_division(tagger, compared(), typed, score.counts)
    return score


def _compare(gold: GoldWord, word: TaggedWord, features: Sequence[str], score: Score) -> None:
    """Count one word's lemma, UPOS and features as right, or note the miss."""
    pos = ud_features(gold.tags).get("", frozenset())
    if "PUNCT" in pos or gold.lemma == NOT_GIVEN:
        score.left_out["punctuation" if "PUNCT" in pos else "without a lemma"] += 1
        return
    wanted, scored_tags = scored_features(gold.tags, features)
    wrong = {
        OTHER_LEMMA: "" if word.lemma == gold.lemma else word.lemma,
        _OTHER_CLASS: "" if word.upos in pos else word.upos,
        OTHER_FEATURES: ", ".join(differences(wanted, ud_features(f"{word.upos}|{word.feats}"))),
    }
    for kind, ours in wrong.items():
        score.counts[kind] += not ours
        if ours:
            tags = scored_tags if kind == OTHER_FEATURES else ",".join(pos)
            score.misses[Miss(kind, gold.form, gold.lemma, tags, ours)] += 1
    is_right, is_sure = not any(wrong.values()), word.confidence >= SURE
    score.counts.update(
        scored=1, found=+is_right, sure=+is_sure, surely_found=+(is_right & is_sure)
    )


class _Spans:
    """Two divisions of one text, each a run of lengths. Counts the parts that they share."""

    def __init__(self, name: str, counts: Counter[str]) -> None:
        self._name = name
        self._counts = counts
        self._gold: deque[tuple[int, int]] = deque()
        self._gold_end = self._our_end = 0

    def expect(self, length: int) -> None:
        self._gold.append((self._gold_end, self._gold_end + length))
        self._gold_end += length
        self._counts[f"all {self._name}"] += 1

    def find(self, length: int) -> None:
        start, self._our_end = self._our_end, self._our_end + length
        while self._gold and self._gold[0][0] < start:
            self._gold.popleft()
        # Twice the shared parts, over the parts of both, is the F1 score.
        if self._gold and self._gold[0] == (start, self._our_end):
            self._counts[self._name] += 2
        self._counts[f"all {self._name}"] += 1


def _score_division(
    tagger: Tagger, sentences: Iterable[TreebankSentence], typed: Spelling, counts: Counter[str]
) -> None:
    """Divide the treebank's text anew, and count the tokens and sentences that agree."""
    tokens, wholes = _Spans("tokens", counts), _Spans("sentences", counts)

    def text() -> Iterator[str]:
        for sentence in sentences:
            written = [(typed(form), gap) for form, gap in sentence.tokens()]
            for form, _ in written:
                tokens.expect(_length(form))
            wholes.expect(sum(_length(form) for form, _ in written))
            yield (
                ("\n\n" if sentence.starts_paragraph else "")
                + "".join(chain(*written)).rstrip()
                + " "
            )

    for sentence in chain.from_iterable(tagger.splitter.blocks(cut_between_tokens(text()))):
        for token in sentence.texts:
            tokens.find(_length(token))
        wholes.find(_length("".join(sentence.texts)))


def _length(text: str) -> int:
    """In characters that can be seen."""
    return sum(each.isprintable() and each != " " for each in text)
