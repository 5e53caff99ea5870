"""Reading a row of items in a textbook's rule: `V[+high] C₀ {C, #}`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from crs.base import limits
from crs.errors import FileError, Place, fault
from crs.language.reading.lines import QUOTED, Token
from crs.language.sounds.matrices import CLASS_LETTERS, Spellings, read_matrix
from crs.phonology import features
from crs.phonology.features import Matrix, Value
from crs.phonology.patterns import Pattern
from crs.phonology.segments import BOUNDARY
from crs.phonology.sound_system import SoundSystem
from crs.phonology.textbook import NOTHING, WORD_EDGE, ItemGroup, Items, Symbol

FOCUS = r"[_＿]+|[—–]+"
ARROW = r"\(->\)|-+>|=>|>"
SLASH = r"//|\\\\(?=[\s_\[{(#CV])|\|\||/"
_END_OF_ITEMS = re.compile(rf"$|{FOCUS}|{ARROW}|{SLASH}|[,)}}\]]|(?<=\s)or\s")
_NOTHING = re.compile(r"[∅Ø⌀]|0(?![^\W\d])|\[\.\.\]|\"\"")
_EDGE = re.compile(r"\.#\.|##?|\]\s*(?:word|wd|ω)|\[(?:word|wd|ω)\s")
_SUBSCRIPTS, _SUPERSCRIPTS = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"
_COUNT = re.compile(rf"([{_SUBSCRIPTS}]?)([{_SUPERSCRIPTS[1:]}])|[₀⁰*]")
_INDEX = re.compile(rf"[ᵢⱼₖₘₙₐₓ{_SUBSCRIPTS[1:]}](?![{_SUPERSCRIPTS}])")
_WORD = re.compile(r"[^\W\d_]{4,}")
_FOREIGN = {
    "<": "For angle brackets, write two rules. A variable of several letters is <name>.",
    "σ": "There are no syllables here. A coda is __ {C, #}, and an onset {C, #} __ or __ V.",
    "$": "There are no syllables here. A coda is __ {C, #}, and an onset {C, #} __ or __ V.",
    "%": "For a mirror image, give both contexts: / L __ , __ L.",
    "|": "Alternatives go in braces: {p, t}.",
    ";": "A rule ends with its line.",
    "…": "For any stretch, write [ ]₀.",
    "~": "Put the tilde on its letter, or write [+nasal].",
}
_ADVERBS = {
    "iterative": "To spread rightward write // for the slash, and leftward \\\\.",
    "iteratively": "To spread rightward write // for the slash, and leftward \\\\.",
    "elsewhere": "Leave the slash out, and put this rule after the special ones.",
    **dict.fromkeys(("null", "zero", "nothing"), "Write ∅ or 0 for nothing."),
    "otherwise": "Leave the slash out, and put this rule after the special ones.",
}


class SymbolReader:
    """A cursor in one rule. `variable` gives the type of a name in `declared`."""

    def __init__(
        self,
        line: Token,
        system: SoundSystem,
        spellings: Spellings,
        declared: set[str],
        variable: Callable[[str, Place], Pattern],
    ) -> None:
        self.text, self.at = line.text, 0
        self._line = line
        self._system = system
        self._spellings = spellings
        self._variable = variable
        self._declared = declared
        names = sorted((name for name in declared if len(name) > 1), key=len, reverse=True)
        self._long_name = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names)) or '(?!)'})")

    @property
    def place(self) -> Place:
        return self._line.place.shifted(self.at)

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        """Move past spaces and then, if it comes next, past the pattern."""
        while self.text[self.at : self.at + 1].isspace():
            self.at += 1
        return self._take_here(pattern)

    def _take_here(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        hit = re.compile(pattern).match(self.text, self.at)
        self.at = hit.end() if hit else self.at
        return hit

    def items(self, depth: int = 0) -> Items:
        """All up to the next sign that is no item: an arrow, a slash, a comma or a focus."""
        if depth > limits.NESTING_DEPTH:
            raise fault(self.place, "too many brackets are open", "Split the rule.")
        found: list[Symbol | ItemGroup] = []
        while self.take("") and (self._is_edge() or not _END_OF_ITEMS.match(self.text, self.at)):
            found += self._counted(self.at, self._item(depth))
        return tuple(found)

    def listed(self, closing: str, depth: int = 0) -> Items:
        """The alternatives after an opening brace or slash, as one item if there are several."""
        start, place = self.at - 1, self.place.shifted(-1)
        options = [self.items(depth + 1)]
        while self.take(","):
            options.append(self.items(depth + 1))
        if not self.take(re.escape(closing)) or not all(options):
            raise fault(place, f"expected sounds, and then {closing}", "For example: {p, t, k}")
        text = self.text[start : self.at]
        if len(options) == 1 and _is_spaced(options[0], text):
            options = [(each,) for each in options[0]]
        return options[0] if len(options) == 1 else (ItemGroup(text, place, tuple(options)),)

    def _is_edge(self) -> bool:
        return _EDGE.match(self.text, self.at) is not None

    def _item(self, depth: int) -> Items:
        start, place = self.at, self.place
        if self._starts_declared_segment():
            return (self._symbol(),)
        for pattern, letter in ((_EDGE, WORD_EDGE), (_NOTHING, NOTHING), (r"\+", BOUNDARY)):
            if hit := self._take_here(pattern):
                return (Symbol(hit[0].strip(), place, letter),)
        if self._take_here(r"\{"):
            return self.listed("}", depth)
        if self._take_here(r"\("):
            inner = self.items(depth + 1)
            if not inner or not self.take(r"\)"):
                raise fault(place, "a parenthesis is not closed", "An optional item is (C).")
            return (ItemGroup(self.text[start : self.at], place, (inner, ())),)
        if hit := self._take_here(QUOTED):
            letters = self._system.segmenter.split(hit[0][1:-1])
            return tuple(Symbol(each, place, each) for each in letters)
        if self._holds_letters():
            self.at += 1
            return self.listed("]", depth)
        return (self._symbol(),)

    def _starts_declared_segment(self) -> bool:
        """One such as (I) holds signs."""
        longer = (each for each in self._system.segmenter.declared if not each[0].isalpha())
        return any(self.text.startswith(each, self.at) for each in longer)

    def _holds_letters(self) -> bool:
        """Whether brackets start here that hold a transcription, as in t → [ɾ], and no matrix."""
        hit = re.compile(r"\[([^\[\]]+)\]").match(self.text, self.at)
        if hit is None or features.folded(hit[1]) in self._spellings:
            return False
        words = [self._system.segmenter.split(each) for each in re.split(r"[\s,]+", hit[1].strip())]
        return all(len(each) == 1 and self._system.sound(each[0]) for each in words)

    def _counted(self, start: int, items: Items) -> Items:
        """The items with any count that follows them: C₀ and C* are any number, C₁² one or two."""
        is_class = isinstance(items[-1], ItemGroup) or not items[-1].letter
        hit = self._take_here(_COUNT) or (self._take_here("0") if is_class else None)
        if hit is None:
            return items
        text, place = self.text[start : self.at], items[0].place
        if isinstance(items[0], ItemGroup) and items[0].options[-1] == ():
            items = items[0].options[0]
        if not hit.lastindex:
            return (ItemGroup(text, place, (items,), repeats=True),)
        most = _SUPERSCRIPTS.index(hit[2])
        least = _SUBSCRIPTS.index(hit[1]) if hit[1] else most
        if least > most:
            raise fault(
                place, f"{text} asks for at least {least}, and at most {most}", "Swap them."
            )
        return (
            ItemGroup(text, place, tuple(items * count for count in range(most, least - 1, -1))),
        )

    def _symbol(self) -> Symbol:
        """A letter, a class or a matrix, with the marks, matrix and index that are joined to it."""
        start = self.at
        symbol = Symbol("", self.place) if self.text[start] == "[" else self._head()
        has_matrix = False
        while self.at < len(self.text):
            character = self.text[self.at]
            if character == "[" and not has_matrix and not self._is_edge():
                if self.at > start and self._holds_letters():
                    break
                values, has_matrix = self._matrix(), True
                symbol = symbol._replace(values=symbol.values + values, bracketed=values)
            elif hit := self._take_here(_INDEX) or (not symbol.letter and self._take_here("[1-9]")):
                symbol = symbol._replace(subscript=unicodedata.normalize("NFKC", hit[0]))
            elif self._system.segmenter.attaches(character):
                symbol = symbol._replace(values=symbol.values + self._marks(character))
                self.at += 1
            else:
                break
        return symbol._replace(text=self.text[start : self.at])

    def _head(self) -> Symbol:
        place, system = self.place, self._system
        hit = self._take_here(r"<([^<>\s\[\]+]+)>") or self._whole_name()
        if hit:
            name = hit[hit.lastindex or 0]
            family = name.rstrip("0123456789") or name
            body = self._variable(name, place)
            return Symbol("", place, name=family, subscript=name[len(family) :], body=body)
        if hit := self._take_here(r"\\(.)"):
            return Symbol("", place, hit[1])
        self._refuse_words()
        segment = system.segmenter.segment_at(self.text, self.at)
        first, *marks = list(unicodedata.normalize("NFD", segment))
        is_letter = system.sound(segment) is not None or segment in system.segmenter.declared
        if segment in self._declared:
            first, marks = segment, []
        if first in self._declared and (first.isupper() or not marks or not is_letter):
            symbol = Symbol("", place, name=first, body=self._variable(first, place))
        elif first in CLASS_LETTERS and not is_letter:
            symbol = Symbol("", place, name=first, values=(CLASS_LETTERS[first],))
        else:
            self._refuse_signs(segment)
            symbol, marks = Symbol("", place, segment), []
        values = tuple(value for mark in marks for value in self._marks(mark))
        self.at += len(segment)
        return symbol._replace(values=symbol.values + values)

    def _whole_name(self) -> re.Match[str] | None:
        hit = self._long_name.match(self.text, self.at)
        following = self.text[hit.end() : hit.end() + 1] if hit else ""
        if hit is None or unicodedata.category(following or " ") in ("Ll", "Lu", "Lo"):
            return None
        self.at = hit.end()
        return hit

    def _matrix(self) -> Matrix:
        place = self.place
        hit = self._take_here(r"\[([^\[\]]*)\]")
        if hit is None:
            if self._take_here(r"\[(?=σ)"):
                raise self.stray("")
            raise fault(place, "a bracket is not closed", "A matrix is [+voice -sonorant].")
        return read_matrix(self._line.part(*hit.span(1)), self._spellings)

    def _marks(self, mark: str) -> Matrix:
        """What a diacritic on a class asks for. Ṽ is [+nasal], and V̄ in any book [+long]."""
        values = (Value("+", "long"),) if mark == "\u0304" else self._system.values_of_mark(mark)
        if not values:
            remedy = "Write the feature in brackets: V[+long]."
            raise fault(self.place, f"the mark ◌{mark} has no meaning on a class", remedy)
        return values

    def _refuse_words(self) -> None:
        """A term of phonology is no row of letters."""
        word = _WORD.match(self.text, self.at)
        if word is None or self.text[self.at - 1 : self.at].isalpha():
            return
        singular = features.folded(word[0].removesuffix("s"))
        if word[0] in _ADVERBS:
            raise fault(self.place, f"a rule cannot say {word[0]}", _ADVERBS[word[0]])
        if len(singular) > 4 and singular in self._spellings:
            remedy = f"For the class, write [+{singular}]. For the letters, put them in quotes."
            raise fault(self.place, f"{word[0]} would be read as letters", remedy)

    def _refuse_signs(self, segment: str) -> None:
        if segment in self._system.segmenter.declared:
            return
        if segment in _FOREIGN or segment in '*"\\':
            raise self.stray("")
        if self._system.segmenter.attaches(segment[0]) or segment[0] in _SUBSCRIPTS + "ᵢⱼₖ":
            remedy = "Write it on a letter or a class, with no space: V → Vː, Cᵢ."
            raise fault(self.place, f"{segment} belongs to the segment before it", remedy)

    def stray(self, remedy: str) -> FileError:
        """The error for a sign that has no place here."""
        self._take_here(r"\](?=σ)")
        sign = self.text[self.at]
        remedy = _FOREIGN.get(sign, remedy)
        return fault(self.place, f"unexpected {sign}", f"{remedy} The letter is \\{sign}.".strip())


def _is_spaced(items: Items, text: str) -> bool:
    """Whether a list has spaces for commas: {p t k}."""
    return " ".join(text[1:-1].split()) == " ".join(" ".join(x.text for x in items).split())
