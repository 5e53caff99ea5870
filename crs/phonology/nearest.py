"""A change of features: of the segments that have the new values, the one that differs least.

`u → [-back]` looks among i, ʉ, y, e and the rest. Its ideal is u with [-back], and with the
[+front] that books without that feature mean by it. Only y has no other difference.

`d → [+continuant]` finds z and ð, each two features away. If the inventory or the grammar's words
have just one of them, that is the answer. Otherwise it is a tie, which the author must settle.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from crs.phonology import features
from crs.phonology.features import ACCENTS, OPEN, OPPOSITE, PLACE, PLACES, Bundle, Matrix, Value
from crs.phonology.sound_system import Sound, SoundSystem
from crs.phonology.transcription import ACCENT_MARKS, marks_for, plain_letters, with_values

_ARTICULATORS = ("labial", "coronal", "dorsal")
_PLACE_FEATURES = {
    *_ARTICULATORS,
    *features.VOWEL_PLACE,
    *("labiodental", "anterior", "distributed"),
}
# The first of each pair follows from the second, so the two are one difference.
_DEPENDENT = (("labial", "round"), ("front", "back"))
# Where the target leaves one of these open, no segment is more usual than another.
_MAJOR = {*_ARTICULATORS, "syllabic", "sonorant", "continuant", "nasal", "voice", "high", "back"}
_MAJOR |= {"round"}
_USUAL = (*"ieaouyøɯəɑɛɔptkbdɡmnŋ", "t͡ʃ", "d͡ʒ", *"szfvxɣlrjwhʃʒ")
_RARE = (*"ɶɘɞɵɜɬɮɺʟʙʍ", "t͡ɬ", "d͡ɮ", "p͡f", "b͡v", "k͡x", "ɡ͡ɣ")
# No book means these, unless its language has them.
_ONLY_IF_USED = (*"ɐɧɚ", "p͡t", "b͡d", "k͡p", "ɡ͡b")
_FARTHEST_PLACE = 9
# A new articulator has its own features, in which the target cannot differ. They count as so many.
_OTHER_ARTICULATOR = 3


class _Profile(NamedTuple):
    """A candidate's features in the form that is quickest to compare, and its place."""

    values: frozenset[tuple[str, str]]
    place: str


class Nearest:
    """Makes the changes of features in one sound system, and remembers them."""

    def __init__(self, system: SoundSystem) -> None:
        self._system = system
        self._found: dict[tuple[Sound | None, Matrix, frozenset[str]], list[Sound]] = {}
        self._profiles: dict[Sound, _Profile] = {}
        self._spellable: dict[str, list[Sound]] = {}
        self._fitting: dict[tuple[Matrix, frozenset[str], str], list[Sound]] = {}

    def changed(self, target: Sound | None, values: Matrix, later: frozenset[str]) -> list[Sound]:
        """The target with these values: one sound, or none, or several that tie.

        With no target the segment is made of the values alone. Rules still to come set the
        features in `later`, so a choice between their values does no harm.
        """
        accent = self._accent(target.accent if target else "", values)
        values = tuple(each for each in values if each.feature not in ACCENTS)
        target = target and target._replace(accent="")
        own = self._system.bundle(target) if target else dict.fromkeys(features.FEATURES, OPEN)
        if own.get("consonantal") == "+" and "tense" not in own:  # a tense stop is written p'
            values = tuple(
                Value(x.sign, "constricted glottis") if x.feature == "tense" else x for x in values
            )
        named = {each.feature for each in values}
        if own.get("low") == "+" and not named & {"low", "high"}:  # neither tense nor lax
            values = tuple(each for each in values if each.feature != "tense")
        spe = features.spe_features(values) if named & {"anterior", "coronal"} else frozenset()
        if target and not features.unmet(own, values, spe):
            return [target._replace(accent=accent)]
        key = (target, values, later)
        if key not in self._found:
            self._found[key] = self._best(target, own, values, spe, later)
        return [self.accented(each, accent, own) for each in self._found[key]]

    def accented(self, sound: Sound, accent: str, source: Bundle) -> Sound:
        """The sound with another's accent, unless it cannot bear it: í gives j, and ń gives ḿ."""
        bundle = self._system.bundle(sound)
        keeps_tone = source.get("syllabic") != "+" and bundle.get("sonorant") == "+"
        if sound.accent or not (keeps_tone or bundle.get("syllabic") == "+"):
            return sound
        return sound._replace(accent=accent)

    def _accent(self, accent: str, values: Matrix) -> str:
        for mark, feature in ACCENT_MARKS.items():
            if Value("+", feature) in values:
                return mark
        for mark, feature in ACCENT_MARKS.items():
            if Value("-", feature) in values and mark in accent:
                accent = accent.replace(mark, "")
                if self._system.marks_every_tone:
                    return "\u0301" if feature == "L" else "\u0300"
        return accent

    def _best(
        self,
        target: Sound | None,
        own: Bundle,
        values: Matrix,
        spe: frozenset[str],
        later: frozenset[str],
    ) -> list[Sound]:
        """The candidates that are best by each criterion in turn."""
        system, marks = self._system, target.marks if target else ""
        # The place of [αplace] is a goal to come near. All other values are required.
        goal = next((sign for sign, feature in values if feature == PLACE), None)
        required = tuple(each for each in values if each.feature != PLACE)
        asked = (*required, Value("+", goal)) if goal else required
        moves = any(each.feature in PLACES for each in asked)
        ignored = _PLACE_FEATURES if moves else set()
        ideal = self._ideal(own, required)
        contraries = _contraries(ideal)
        is_unusual = target is not None and target.letter in _ONLY_IF_USED
        unused = set() if is_unusual else set(_ONLY_IF_USED) - self._own_letters
        differences = {
            each: _differences(contraries, self._profiles[each].values) - ignored
            for each in self._candidates(required, spe, marks_for(asked, marks))
            if each.letter not in unused
            if goal is None or _distance(self._profiles[each].place, goal) <= _FARTHEST_PLACE
        }
        own_place = features.place_of(own)
        wanted_marks = set("" if moves else marks_for(asked))
        of_letter = _contraries(system.letters[target.letter]) if target else set()
        of_namesake = _contraries(system.namesake(target)) if target and not moves else set()
        unsettled = ignored | {feature for feature, sign in ideal.items() if sign == OPEN}
        is_free = moves or _may_change_articulator(own, required, bool(wanted_marks))

        def leaves_articulator(sound: Sound) -> bool:
            return (
                not is_free and _distance(self._profiles[sound].place, own_place) > _FARTHEST_PLACE
            )

        criteria: list[Callable[[Sound], int]] = [
            lambda x: len(differences[x]) + _OTHER_ARTICULATOR * leaves_articulator(x),
            leaves_articulator,
            lambda x: _distance(self._profiles[x].place, goal) if goal else 0,
            lambda x: len(differences[x] & self._contrastive),
            lambda x: len((set(x.marks) ^ set(marks)) - wanted_marks),
            lambda x: len((ideal.keys() ^ system.bundle(x).keys()) - unsettled),
            # A mark may hide how its letter differs: kʲ and qʲ have the same features.
            lambda x: (
                len(_differences(of_letter, system.letters[x.letter].items())) if x.marks else 0
            ),
            lambda x: len(_differences(of_namesake, self._profiles[x].values)),
            lambda x: x not in self._own,
            lambda x: len(x.marks),
            lambda x: x.letter not in self._own_letters,
            lambda x: x.letter in _RARE,
        ]
        found = list(differences)
        for criterion in criteria:
            found = _least(found, criterion) if len(found) > 1 else found
        if len({frozenset(differences[each]) for each in found}) > 1:
            return found
        return self._filled_in(found, ideal, later | ignored)

    def _filled_in(self, found: list[Sound], ideal: Bundle, settled: frozenset[str]) -> list[Sound]:
        """Among sounds that differ only where the target has no value, the most ordinary one."""
        bundles = {each: self._system.bundle(each) for each in found}
        names = {feature for bundle in bundles.values() for feature in bundle}
        differing = {x for x in names if len({each.get(x) for each in bundles.values()}) > 1}
        open_ones = {feature for feature in differing & _MAJOR if ideal.get(feature) == OPEN}
        if "round" in open_ones:
            open_ones.discard("labial")
        # Between two of the grammar's own segments, neither is the more ordinary.
        are_own = all(each in self._own for each in found)
        if not differing or not open_ones <= settled or (are_own and differing.isdisjoint(settled)):
            return found
        found = _least(found, lambda x: sum(bundles[x].get(each) == "+" for each in open_ones))
        return _least(found, lambda x: (*_USUAL, x.letter).index(x.letter))

    def _ideal(self, own: Bundle, values: Matrix) -> Bundle:
        """The target with the values, and with what books that have fewer features mean by them."""
        given = with_values({}, features.in_hayes_terms(values))
        given = {x: sign for x, sign in given.items() if sign in OPPOSITE and x not in PLACES}
        new = {feature: sign for feature, sign in given.items() if own.get(feature) != sign}
        implied: dict[str, str] = {}
        if "back" in new:  # u → [-back] is y
            implied["front"] = OPPOSITE.get(new["back"], OPEN)
        is_primary = own.get("consonantal") == "+" and "high" not in given
        if is_primary and "+" in map(new.get, _ARTICULATORS):  # n → [+dorsal] is ŋ, and not ɲ
            implied |= dict.fromkeys(_ARTICULATORS, "-")
        if new.get("coronal") == "+" and own.get("dorsal") == "+":
            implied["dorsal"] = "-"
        if "anterior" in new and given.get("strident", own.get("strident")) == "+":
            # s → [-anterior] is ʃ, and ʃ → [+anterior] is s
            is_hushing = new["anterior"] == "-" and not self._has_retroflexes
            implied["distributed"] = "+" if is_hushing else "-"
        is_spe = "coronal" in given and own.get("nasal") == "+"
        if is_spe and new.get("anterior") == "-" and not self._has_retroflexes:
            implied |= {"distributed": "+", "dorsal": OPEN}  # ɲ
        if new.get("lateral") == "-":  # whichever r the language has
            implied |= {"tap": OPEN, "trill": OPEN}
        if new.get("continuant") == "-" and own.get("strident") != "+":  # x gives k, and s gives t͡s
            implied["delayed release"] = "-"
        return {**own, **implied, **given}

    def _candidates(self, values: Matrix, spe: frozenset[str], offered: str) -> list[Sound]:
        """The inventory's sounds with these values or, with none, any letter with such marks."""
        offered, bundle = "" if self._inventory else offered, self._system.bundle
        if offered not in self._spellable:
            every = self._inventory or dict.fromkeys([*self._system.composed(offered), *self._own])
            for each in set(every).difference(self._profiles):
                own = bundle(each)
                self._profiles[each] = _Profile(frozenset(own.items()), features.place_of(own))
            self._spellable[offered] = list(every)
        key = (values, spe, offered)
        if key not in self._fitting:
            every = self._spellable[offered]
            self._fitting[key] = [x for x in every if not features.unmet(bundle(x), values, spe)]
        return self._fitting[key]

    @cached_property
    def _inventory(self) -> list[Sound]:
        return self._plain_sounds(self._system.declared.inventory)

    @cached_property
    def _own(self) -> dict[Sound, None]:
        return dict.fromkeys(self._plain_sounds(self._system.known))

    @cached_property
    def _own_letters(self) -> set[str]:
        return {sound.letter for sound in self._own}

    @cached_property
    def _has_retroflexes(self) -> bool:
        bundles = map(self._system.bundle, self._own)
        return "retroflex" in map(features.place_of, bundles)

    @cached_property
    def _contrastive(self) -> set[str]:
        """The features that alone tell two segments of the inventory apart.

        Among i y ɯ u e ø a o, [high] does and [low] does not. So e → [+back] is a, and not ɯ.
        """
        real = [self._system.bundle(x) for x in self._inventory if x.letter in plain_letters()]
        pairs = (
            _differences(own, other.items()) for own in map(_contraries, real) for other in real
        )
        return {feature for each in pairs if len(each) == 1 for feature in each}

    def _plain_sounds(self, segments: tuple[str, ...]) -> list[Sound]:
        sounds = filter(None, map(self._system.sound, segments))
        return list(dict.fromkeys(each._replace(accent="") for each in sounds))


def _may_change_articulator(own: Bundle, values: Matrix, asks_for_marks: bool) -> bool:
    """Whether a segment has none to keep, or the values name another, as those of ʲ do not."""
    if own.get("consonantal") == "-" and own.get("sonorant") == "+":
        return True
    named = {x for sign, x in features.in_hayes_terms(values) if own.get(x) != sign}
    named -= {"dorsal"} if asks_for_marks else set()
    return features.place_of(own) not in PLACES or bool(named & {*_ARTICULATORS, "syllabic"})


def _distance(one: str, other: str) -> int:
    """How far apart two places are. A vowel has none, and is far from all."""
    return abs(PLACES.get(one, -100) - PLACES[other])


def _contraries(bundle: Bundle) -> set[tuple[str, str]]:
    """The values that differ from a bundle's. A feature that comes or ceases to apply does not."""
    signed = [(feature, sign) for feature, sign in bundle.items() if sign != OPEN]
    return {(feature, other) for feature, sign in signed for other in (OPPOSITE[sign], OPEN)}


def _differences(contraries: set[tuple[str, str]], other: Iterable[tuple[str, str]]) -> set[str]:
    """The features in which the other values are among the contrary ones."""
    found = {feature for feature, _ in contraries.intersection(other)}
    return found - {dependent for dependent, main in _DEPENDENT if main in found}


def _least(sounds: list[Sound], cost: Callable[[Sound], int]) -> list[Sound]:
    costs = list(map(cost, sounds))
    least = min(costs, default=0)
    return [sound for sound, own in zip(sounds, costs, strict=True) if own == least]
