"""The sound rules' part of a saved proof."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple
from unicodedata import normalize

from crs.phonology.cascade import Phonology, SoundDerivation
from crs.phonology.rules import Application
from crs.phonology.segments import Segments


class SavedSound(NamedTuple):
    """A rule as it is written, its sites as (start, end, output) in characters, and its result."""

    rule: str
    sites: tuple[tuple[int, int, str], ...]
    word: str


class SavedSounds(NamedTuple):
    """The steps run from the underlying form to the surface, in an analysis too."""

    steps: list[SavedSound]
    surface: str

    def follow_from(self, underlying: str) -> bool:
        """Whether each word is the one before with its sites changed, whatever the rules are."""
        word = underlying
        for step in self.steps:
            for start, end, output in reversed(step.sites):
                word = word[:start] + output + word[end:]
            if word != step.word:
                return False
        return normalize("NFC", word) == self.surface


def saved_sound(application: Application) -> SavedSound:
    offsets = [0, *accumulate(map(len, application.before))]
    sites = tuple((offsets[a], offsets[b], "".join(output)) for a, b, output in application.sites)
    return SavedSound(application.rule.text, sites, "".join(application.after))


def sounds_json(derivation: SoundDerivation) -> dict[str, object]:
    steps = [
        {
            "rule": saved.rule,
            "origin": {"file": rule.place.file, "line": rule.place.line, "note": rule.name},
            "sites": [{"start": a, "end": b, "output": output} for a, b, output in saved.sites],
            "word": saved.word,
        }
        for application in derivation.applications
        for rule, saved in [(application.rule, saved_sound(application))]
    ]
    return {"steps": steps, "surface": derivation.surface}


def sound_flaw(phonology: Phonology, underlying: str, saved: SavedSounds) -> tuple[int, str] | None:
    """How many of the steps hold, and what is wrong after them.

    Every rule is run in its turn, since one that a proof leaves out must not have applied.
    """
    reached: dict[int, Segments] = {0: phonology.segmenter.split(underlying)}
    for rule in phonology.rules:
        earlier, reached = reached, {}
        for done, word in earlier.items():
            for application in rule.apply(word):
                if not application.sites:
                    reached[done] = word
                elif [saved_sound(application)] == saved.steps[done : done + 1]:
                    reached[done + 1] = application.after
        if not reached:
            done = max(earlier)
            before, after = "".join(earlier[done]), "".join(rule.apply(earlier[done])[0].after)
            return done, f"the sound rule {rule.title} comes next, and makes {after} of {before}"
    done = max(reached)
    last = "".join(reached[done])
    if done < len(saved.steps):
        return done, f"no sound rule {saved.steps[done].rule} does that to {last} in its turn"
    if (normalize("NFC", last) if phonology else last) != saved.surface:
        return done, f"the sound rules end with {last}, not {saved.surface}"
    return None
