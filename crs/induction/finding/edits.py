"""A `FormEdit` for each given cell of each lexeme.

kalmak and kalmadım share kalma, but most forms of the verbs in -mak lack even its m. So -mak is a
citation ending, and the suffix is -madım. Likewise a letter that some form of a word loses is not
kept after a gap in another: naisen is nai-sen, and not nai-s-en, since naisia has no -en.
"""

from __future__ import annotations

from collections import Counter, defaultdict

from crs.induction.finding.alignment import DOUBLING, AffixPair, Aligner, FormEdit
from crs.induction.given.lexemes import GivenWord, WordClass
from crs.language.reading.features import Cell

Edits = dict[Cell, dict[GivenWord, FormEdit]]
_SAMPLE_ROWS = 2000
_LONGEST_ENDING, _ENDING_LETTERS = 5, 4
_DOUBLED_LETTERS = 4
# A citation ending has this share of the lemmas, and this share of their forms lack its start.
_COMMON, _OFTEN_LOST = 0.15, 0.2


def edits_of(lexemes: list[GivenWord], aligner: Aligner) -> Edits:
    """Of a cell's variants, the one with the commonest edit comes first, unless a sheet says."""
    endings = _citation_endings(lexemes, aligner)
    for lexeme in lexemes:
        word = lexeme.word
        letters = (word[-size:] for size in range(1, min(_ENDING_LETTERS, len(word)) + 1))
        lexeme.endings = ("", " V" if word[-1] in aligner.vowels else " C", *letters)
        ending = lexeme.citation_ending = next((x for x in endings if word.endswith(x, 1)), "")
        for form in dict.fromkeys(form for _, form in lexeme.rows):
            aligner.survey(word, lexeme.bare(form), len(ending))
    every = {lexeme: _own_edits(lexeme, aligner) for lexeme in lexemes}
    _find_doubling(every)
    counts = Counter((cell, x) for own in every.values() for (cell, _), x in own.items())
    edits: Edits = defaultdict(dict)
    for lexeme, own in every.items():
        for cell, forms in lexeme.forms.items():
            if len(forms) > 1:
                ranks = {x: (lexeme.rows[cell, x].rank, -counts[cell, own[cell, x]]) for x in forms}
                forms.sort(key=ranks.__getitem__)
            if forms and (edit := own[cell, forms[0]]):
                edits[cell][lexeme] = edit
    return dict(edits)


def joined_if_alike(classes: list[tuple[WordClass, Edits]]) -> list[tuple[WordClass, Edits]]:
    """Parts of speech with the same cells and mostly the same affixes are one word class."""
    joined: list[tuple[WordClass, Edits]] = []
    for word_class, edits in classes:
        larger = next((pair for pair in joined if _inflects_like(edits, pair[1])), None)
        if larger is None or word_class.preverb_follows or larger[0].preverb_follows:
            joined.append((word_class, edits))
            continue
        larger[0].lexemes += word_class.lexemes
        larger[0].pos |= word_class.pos
        for cell, own in edits.items():
            larger[1].setdefault(cell, {}).update(own)
    return joined


def _inflects_like(edits: Edits, others: Edits) -> bool:
    rows = shared = alike = 0
    for cell, given in edits.items():
        known = {edit.added for edit in others.get(cell, {}).values()}
        rows += len(given)
        shared += len(given) if known else 0
        alike += sum(edit.added in known and edit.added.size > 0 for edit in given.values())
    own, theirs = (frozenset().union(*cells) for cells in (edits, others))
    is_mutual = 5 * len(own & theirs) >= 3 * max(len(own), len(theirs))
    return is_mutual and 5 * shared > rows and 2 * alike > shared


def _own_edits(lexeme: GivenWord, aligner: Aligner) -> dict[tuple[Cell, str], FormEdit | None]:
    word = lexeme.word
    forms = {form: lexeme.bare(form) for _, form in lexeme.rows}
    edits = {
        form: aligner.edit(word, own, len(lexeme.citation_ending)) for form, own in forms.items()
    }
    plain = [edit for edit in edits.values() if edit and not edit.change]
    lost = max((len(edit.removed.suffix) for edit in plain if not edit.removed.prefix), default=0)
    for form, edit in edits.items():
        if edit and edit.change and len(edit.removed.suffix) < lost:
            edits[form] = aligner.edit(word, forms[form], lost)
    return {(cell, form): edits[form] for cell, form in lexeme.rows}


def _find_doubling(every: dict[GivenWord, dict[tuple[Cell, str], FormEdit | None]]) -> None:
    """A suffix that starts with the stem's last letter doubles it, if several letters do so."""
    found: dict[str, list[tuple[str, GivenWord, tuple[Cell, str], FormEdit]]] = defaultdict(list)
    for lexeme, own in every.items():
        for row, edit in own.items():
            if edit and not edit.change:
                prefix, suffix = edit.added
                if suffix[:1] == edit.removed.stem_of(lexeme.word)[-1]:
                    doubled = FormEdit(edit.removed, DOUBLING, AffixPair(prefix, suffix[1:]))
                    found[suffix[1:]].append((suffix[0], lexeme, row, doubled))
    for rows in found.values():
        if len({letter for letter, *_ in rows}) >= _DOUBLED_LETTERS:
            for _, lexeme, row, edit in rows:
                every[lexeme][row] = edit


def _citation_endings(lexemes: list[GivenWord], aligner: Aligner) -> list[str]:
    """The longest first."""
    rows = [
        (x.word, x.bare(form)) for x in lexemes for forms in x.forms.values() for form in forms[:1]
    ]
    sample = rows[:: len(rows) // _SAMPLE_ROWS + 1]
    seen: Counter[str] = Counter()
    lost: Counter[str] = Counter()
    for word, form in sample:
        kept = aligner.kept(word, form)
        places = {each.source + offset for each in kept for offset in range(each.size)}
        for start in range(len(word) - 1, max(0, len(word) - _LONGEST_ENDING - 1), -1):
            seen[word[start:]] += 1
            if start not in places:
                lost[word[start:]] += 1
    lemmas = Counter(x.word[-size:] for x in lexemes for size in range(1, _LONGEST_ENDING + 1))
    endings = [
        ending
        for ending, count in seen.items()
        if lemmas[ending] >= max(2, _COMMON * len(lexemes)) and lost[ending] >= _OFTEN_LOST * count
    ]
    # An ending is lost as a whole: a vowel that changes before a kept consonant is none.
    whole = [x for x in endings if all(x[start:] in endings for start in range(1, len(x)))]
    return sorted(whole, key=lambda ending: (-len(ending), ending))
