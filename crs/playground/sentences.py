"""The answer about running text: its glosses, and why one word was read as it was."""

from __future__ import annotations

from typing import TYPE_CHECKING

from crs.base.characters import clean, counted
from crs.errors import RequestError
from crs.explain.gloss.glosser import Gloss
from crs.explain.gloss.sentences import GlossedSentence
from crs.lookup.readings import GUESS, UNKNOWN
from crs.lookup.spellings import cleaned_word
from crs.morphology import Morphology, workbench_of
from crs.playground.refusals import Json
from crs.render.lines import reading_json
from crs.render.trace.results import Drawing

if TYPE_CHECKING:
    from crs.tagger.tagging import Tagger


def gloss(
    morphology: Morphology,
    text: str,
    guess: bool = False,
    explain: int | None = None,
    html: bool = False,
    view: str = "folded",
) -> Json:
    """A text's glosses, with the derivation of the token `explain`.

    That counts the tokens from 1, through all the sentences.
    """
    examples = list(workbench_of(morphology).glosses.of_text([clean(text).strip()], guess))
    tagger = _tagger(morphology)
    answer: Json = {"sentences": list(map(_sentence, examples)), "in_context": bool(tagger)}
    if explain:
        example, place = _token(examples, explain)
        answer["choice"] = _choice(tagger, example, place) if tagger else None
        if html:
            drawing = _derivation(morphology, example.tokens[place], is_chosen=bool(tagger))
            answer["html"] = drawing.render("html", view)
    return answer


def _tagger(morphology: Morphology) -> Tagger | None:
    try:
        return morphology.tagger()
    except RequestError:
        return None


def _sentence(example: GlossedSentence) -> Json:
    words = [[{**x._asdict(), "meanings": list(x.meanings)} for x in y] for y in example.tokens]
    return {"text": example.text, "words": words}


def _token(examples: list[GlossedSentence], number: int) -> tuple[GlossedSentence, int]:
    tokens = [(example, place) for example in examples for place in range(len(example.tokens))]
    if number > len(tokens):
        raise RequestError(
            f"there is no token {number}: the text has {counted(len(tokens), 'token')}"
        )
    return tokens[number - 1]


def _choice(tagger: Tagger, example: GlossedSentence, place: int) -> Json:
    forms = [first.form for first, *_ in example.tokens]
    choice = next(tagger.tag_words([forms]))[place].explain()
    return {
        "rivals": [
            {**reading_json(reading), "probability": round(probability, 4)}
            for reading, probability in choice.rivals
        ],
        "reasons": [{"text": text, "factor": round(factor, 2)} for text, factor in choice.reasons],
    }


def _derivation(morphology: Morphology, glosses: list[Gloss], *, is_chosen: bool) -> Drawing:
    """Of the one reading that was chosen, where a lemma leads to it; otherwise of them all."""
    bench, first = workbench_of(morphology), glosses[0]
    is_guess = first.source == GUESS
    if is_chosen and not is_guess and first.source != UNKNOWN:
        traced = bench.trace_synthesis(first.lemma, first.meanings, False)
        if any(each.form.lower() == first.form.lower() for each in traced.readings):
            return Drawing(traced)
    return Drawing(bench.trace_analysis(cleaned_word(first.form), is_guess))
