"""Sound rules in their order, and the derivations that they make."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property
from os.path import commonprefix
from typing import TYPE_CHECKING, NamedTuple

from crs.base import limits
from crs.core.sides import Variable
from crs.errors import LimitError
from crs.phonology.patterns import Named, strings_of
from crs.phonology.rules import UNDECIDED, Application, SoundRule, too_much
from crs.phonology.segments import Segmenter, Segments
from crs.phonology.transducer import Transducer

if TYPE_CHECKING:
    from crs.phonology.sound_system import SoundSystem


class SoundDerivation(NamedTuple):
    """An underlying form, each rule that changed it, and the surface form."""

    segments: Segments
    applications: tuple[Application, ...]
    surface: str

    @property
    def underlying(self) -> str:
        return "".join(self.segments)

    @property
    def alignment(self) -> tuple[tuple[str, str], ...]:
        """Each underlying segment with its surface letters, and any inserted after it."""
        segments = self.segments or ("",)
        owners, last = list(range(len(self.segments))), self.segments
        for application in self.applications:
            owners, last = _inherited(owners, application), application.after
        letters = [""] * len(segments)
        for owner, segment in zip(owners, last, strict=True):
            letters[owner] += segment
        return tuple(zip(segments, letters, strict=True))


class Phonology:
    """The sound rules in their order. It is false if every form is its own surface form.

    `variables` are those that the rules' texts name. Surface forms are composed (NFC), and with
    `composes` set they are so even where there are no rules. `system` is that of a `sounds` line.
    """

    def __init__(
        self,
        rules: Iterable[SoundRule],
        segmenter: Segmenter,
        variables: Iterable[Variable],
        system: SoundSystem | None = None,
    ) -> None:
        self.system = system
        self.rules = tuple(rules)
        self.segmenter = segmenter
        self.variables = tuple(variables)
        self.composes = False
        self._transducer: Transducer | None = None

    def __bool__(self) -> bool:
        return bool(self.rules) or self.composes

    @property
    def written(self) -> tuple[SoundRule, ...]:
        """The rules that stand in the grammar's files."""
        return tuple(rule for rule in self.rules if not rule.is_implicit)

    def derivations(self, underlying: str, surface: str | None = None) -> list[SoundDerivation]:
        """One derivation for each surface form, or just for the given one."""
        start = self.segmenter.split(underlying)
        histories: dict[Segments, tuple[Application, ...]] = {start: ()}
        for rule in self.rules:
            earlier, histories = histories, {}
            for word, history in earlier.items():
                for each in rule.apply(word):
                    histories.setdefault(each.after, (*history, each) if each.sites else history)
                if len(histories) > limits.SURFACE_FORMS:
                    raise too_much(rule, start)
        found: dict[str, SoundDerivation] = {}
        for word, history in histories.items():
            form = unicodedata.normalize("NFC", "".join(word)) if self else underlying
            found.setdefault(form, SoundDerivation(start, history, form))
        return [each for each in found.values() if surface in (None, each.surface)]

    def surface(self, underlying: str) -> list[str]:
        """The forms of `derivations`, found faster."""
        if not self:
            return [underlying]
        try:
            forms = self.transducer(underlying).outputs(underlying)
        except LimitError:
            forms = []
        # Variants need the plain order, and limits the plain message.
        is_plain = len(forms) == 1 and UNDECIDED not in forms[0]
        if is_plain and len(forms[0]) < limits.DERIVED_WORD_LENGTH:
            return [unicodedata.normalize("NFC", forms[0])]
        return [derivation.surface for derivation in self.derivations(underlying)]

    def gives(self, underlying: str, surface: str) -> bool:
        """Whether the rules, run forward, make the one form of the other."""
        if not self:
            return underlying == surface
        return self.transducer(underlying).can_write(underlying, surface)

    def sample_of(self, texts: Iterable[str]) -> str:
        """A short text that asks the same of `transducer` as all these do together."""
        if self._has_open_variables:
            return " ".join({each for text in texts for each in self.segmenter.split(text)})
        return next(filter(self.segmenter.attaches, set("".join(texts))), "")

    def transducer(self, text: str, sample: str = "") -> Transducer:
        """A transducer for words that are made of the segments of these texts, among others."""
        known = self._transducer
        if sample and (known is None or sample not in known.samples):
            text = f"{text} {sample}"
        alphabet = known.alphabet if known else self.alphabet
        has_marks = known is not None and known.expects_marks
        if self._has_open_variables:
            segments = self.segmenter.split(text)
            alphabet = alphabet if alphabet.issuperset(segments) else self.grown(alphabet, segments)
        if not has_marks and not text.isascii() and not self.system:
            has_marks = any(map(self.segmenter.attaches, set(text)))
        is_stale = known is None or known.is_full or has_marks != known.expects_marks
        if known is None or is_stale or len(alphabet) > len(known.alphabet):
            is_whole = self.system is not None
            known = Transducer(self.rules, self.segmenter, alphabet, has_marks, is_whole)
            self._transducer = known
        known.samples.add(sample)
        return known

    def grown(self, alphabet: frozenset[str], segments: Iterable[str]) -> frozenset[str]:
        """An alphabet with more segments, and with all that affixes and rules can make of them."""
        grown = set(segments)
        if self.system:
            grown = self.system.with_loose_marks(grown)
        grown |= alphabet
        for rule in self.rules if self.system else ():
            size = 0
            while size < len(grown):  # what a rule makes may be its own context
                size = len(grown)
                made = (each for each in rule.products(tuple(grown)) if isinstance(each, tuple))
                grown.update(segment for each in list(made) for segment in each)
                if not (rule.spreads or rule.spreads_left):
                    break
        return frozenset(grown)

    @cached_property
    def alphabet(self) -> frozenset[str]:
        """The `letters`, and what the rules can make of them."""
        return self.grown(frozenset(), self.letters)

    @cached_property
    def letters(self) -> frozenset[str]:
        """The segments that the rules and declarations name; under `sounds`, the words' too."""
        used = self.system.declared.used if self.system else ()
        named = (rule.letters for rule in self.rules)
        return frozenset(self.segmenter.declared).union(used, *named)

    @cached_property
    def _has_open_variables(self) -> bool:
        return self.system is not None or any(
            isinstance(item, Named)
            and item.is_bound
            and strings_of(item.body, limits.SOUND_RULE_CASES) is None
            for rule in self.rules
            for item in rule.items
        )


def _inherited(owners: list[int], application: Application) -> list[int]:
    """For each segment after a rule, the number of the underlying segment that it stems from."""
    result: list[int] = []
    done = 0
    for start, end, output in application.sites:
        result += owners[done:start]
        own = owners[start:end] or owners[max(start - 1, 0) : max(start, 1)] or [0]
        result += _shared_out(application.before[start:end], output, own)
        done = end
    return result + owners[done:]


def _shared_out(target: Segments, output: Segments, owners: list[int]) -> Iterator[int]:
    """An ending that stays keeps its owners. The rest pair off from the left."""
    kept = len(commonprefix([target[::-1], output[::-1]]))
    last = max(len(target) - kept - 1, 0)
    yield from (owners[min(position, last)] for position in range(len(output) - kept))
    yield from owners[len(owners) - kept :]
