"""The tagger's tables of weights, its speller, its names and its batches."""

from typing import NamedTuple

from hypothesis import given, settings
from hypothesis import strategies as st

from crs.tagger.hashed import HashedWeights
from crs.tagger.names import agreed_lemmas
from crs.tagger.spelling import learn_speller
from crs.text import batches


@settings(max_examples=30)
@given(st.dictionaries(st.sampled_from(["", "a", "č", "ab", "b\tNOUN"]), st.integers(-127, 127)))
def test_a_table_gives_back_its_weights(quarters):
    table = HashedWeights(
        HashedWeights.of({key: count / 4 for key, count in quarters.items()}).data
    )
    assert {key: table[key] * 4 for key in quarters} == quarters
    assert table["other"] == 0
    assert table.total([*quarters, "other"]) * 4 == sum(quarters.values())


def test_the_speller_learns_where_accents_go():
    stems = [a + b + c for a in "bklmp" for b in "aou" for c in "bklmp"]
    speller = learn_speller(stem + ending for stem in stems for ending in ("ová", "ka"))
    assert next(iter(speller.spellings("takova"))) == "taková"
    assert next(iter(speller.spellings("tatka"))) == "tatka"


def test_two_forms_share_a_lemma_unless_the_context_is_against_it():
    dative = ("Vrbatovi", {"Vrbat": 0.8, "Vrbata": 0.2})
    one = agreed_lemmas([dative, ("Vrbata", {"Vrbata": 0.99, "Vrbat": 0.01})])
    assert one == {"Vrbatovi": "Vrbata", "Vrbata": "Vrbata"}
    two = agreed_lemmas([("Marcel", {"Marcel": 1}), ("Marcela", {"Marcela": 1, "Marcel": 0.001})])
    assert two == {"Marcel": "Marcel", "Marcela": "Marcela"}


class Sentence(NamedTuple):
    starts_text: bool
    size: int


def test_a_batch_ends_between_texts_at_their_limit_or_at_a_pause(monkeypatch):
    def sizes(*blocks):
        return list(map(len, batches.in_whole_texts(blocks)))

    monkeypatch.setattr(batches, "BATCH_WORDS", 20)
    monkeypatch.setattr(batches, "LONGEST_TEXT", 50)
    first, further = Sentence(True, 9), Sentence(False, 9)
    assert sizes([first] * 5) == [2, 2, 1]
    assert sizes([first, first, further], [further, first]) == [4, 1]
    assert sizes([first] + [further] * 6) == [5, 2]
    assert sizes([first], [], [], [further]) == [1, 1]
