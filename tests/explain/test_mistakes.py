"""A rule that can never take part in a derivation is reported at its line, with the reason."""

from dataclasses import replace

import pytest
from grammars_at_random import grammars
from hypothesis import given, settings
from support import BUNDLED, bundled

import crs
from crs.core.rewriting import generate
from crs.core.system import System
from crs.explain.mistakes.dead_rules import Diagnosis
from crs.morphology import workbench_of

HEAD = "meanings pl\nvariable - = .*\nvariable C = [bcdfghklmnprst]\n"
BUS = "\nword bus 1"


def alternation(*rewrites):
    lines = "".join(f"  {each}\n" for each in rewrites)
    return f"alternation a\n{lines}table n\n  pl <S|a>\nword matk n\nword mouch n"


def found(text):
    """Lines count from the end of HEAD."""
    problems = crs.parse(HEAD + text).check()
    return [
        (each.place.line - 3, each.severity, f"{each.message} {each.remedy}") for each in problems
    ]


# The grammar, the line to blame, what is said, and a lemma and form for `why` to say it too.
MISTAKES = [
    ('boundary "#"\n({1}, {pl}, -s, -ses, {0})' + BUS, 2, "lacks the boundary #", "bus buses"),
    ('boundary "#"\n({1}, {pl}, -, -, {0})' + BUS, 2, "lacks the boundary #", "bus bus"),
    ('boundary "#"\ntable n\n  pl <S>s#\nword a n', 3, "adds the boundary itself", ""),
    ("({1}, {pl}, -, -s#, {0})" + BUS, 1, "no boundary is declared", ""),
    ("variable S = {s,x,z}\n({1}, {pl}, -S, -Ses, {0})" + BUS, 1, "the very text", "bus buses"),
    ("variable S = s, x, ch\n({1}, {pl}, -S, -Ses, {0})" + BUS, 1, "S = s|x|ch", ""),
    ("variable S = [s,x,ch]\n({1}, {pl}, -S, -Ses, {0})" + BUS, 1, "single characters", ""),
    ("variable S = sxz\n({1}, {pl}, -S, -Ses, {0})" + BUS, 1, "the one string", "bus buses"),
    ("({1}, {pl}, -S, -Ses, {0})" + BUS, 1, "S is not declared", "bus buses"),
    ("({1}, {pl}, W, Wes, {0})" + BUS, 1, "W is not declared", "bus buses"),
    ("({1}, {pl}, -[sxz], -[sxz]es, {0})" + BUS, 1, "[sxz] is plain text", "bus buses"),
    ("({1}, {pl}, W[sxz], W[sxz]es, {0})" + BUS, 1, "[sxz] is plain text", "bus buses"),
    ("({1}, {pl}, -(s|x), -es, {0})" + BUS, 1, "(s|x) is plain text", ""),
    ("({1}, {pl}, s, ses, {0})" + BUS, 1, "the whole word", "bus buses"),
    ("variable Sib = s\n({1}, {pl}, -Sib, -Sibes, {0})" + BUS, 2, "angle brackets", "bus buses"),
    (alternation("<S><C><C> -> <S><C>e<C>"), 2, "the same string", "matk matek"),
    (alternation("<S>C1C2 -> <S>C1eC2"), 2, "the digit 1", "matk matek"),
    (alternation("<S><K>k -> <S><K>ek"), 2, "<K> is not declared", ""),
    ("variable S = [^C]\n({1}, {pl}, -S, -Ses, {0})" + BUS, 1, "cannot name a variable", ""),
    ("variable S = ^[s]\n({1}, {pl}, -S, -Ses, {0})" + BUS, 1, "Write [^s]", ""),
    (alternation("<S>k# -> <S>ek"), 2, "has no # here", "matk matek"),
    (alternation("<S>C<K> -> <S>Ce<K>") + "\nword sestr n", 2, "sestr becomes", ""),
    (alternation("k -> ek"), 2, "the whole word", "matk matek"),
    (alternation("<S>h -> <S>z", "<S>ch -> <S>š"), 3, "<S>h, on line 5, comes first", ""),
    (alternation("<S> -> <S>e", "<S>Ck -> <S>Cek"), 3, "comes first", ""),
    ("table n\n  lemma CCC\n  pl CaCaC\n  {} CiCC\nword ktb n", 2, "the same string", "ktb katab"),
    ("table n\n  pl <S>a\n  pl <S>y\nword k n", 2, "line 6 fills pl again", ""),
    ("table n\n  pl <S>y then e\ntable e\n  lemma <S>a\n  {} <S>\nword k n", 2, "sends ky on", ""),
]


@pytest.mark.parametrize(("text", "line", "said", "_"), MISTAKES)
def test_the_one_warning_is_at_the_faulty_line(text, line, said, _):
    [(at, severity, message)] = found(text)
    assert (at, severity) == (line, "warning") and said in message


@pytest.mark.parametrize(("text", "_", "said", "example"), [each for each in MISTAKES if each[3]])
def test_why_gives_the_same_reason(text, _, said, example):
    lemma, form = example.split()
    assert said in crs.parse(HEAD + text).why(lemma, "pl", form).reason


@pytest.mark.parametrize("combined", ["a b?", "a b*", "a (b | c)", "a c b?", "b? a"])
def test_a_table_whose_meanings_always_clash(combined):
    text = (
        "category tense = pres past\ntable a\n  pres <S>i\ntable b\n  past <S>u\n"
        f"table c\n  pl <S>s\ntable v = {combined}\nword zud v"
    )
    [(line, _, message)] = [each for each in found(text) if "never apply" in each[2]]
    assert line == 5 and "row of b" in message and "past with pres" in message
    assert not [each for each in found(f"{text}\nword y b") if "never apply" in each[2]]


def test_a_clash_that_takes_two_categories_together():
    text = (
        "category t = pres past\ncategory n = one two\ntable a\n  pres,one <S>\n  past,two <S>e\n"
        "table b\n  pres,two <S>u\n  pl <S>s\ntable v = a b\nword zud v"
    )
    assert [line for line, _, _ in found(text)] == [7]


def test_a_rule_for_words_to_come_gets_only_a_note():
    text = "({1}, {pl}, -, -s, {0})\n({1}, {pl}, -Cy, -Cies, {0})\nword day 1"
    [(line, severity, message)] = found(text)
    assert (line, severity) == (2, "note") and "gets only day" in message and "'a'" in message


@pytest.mark.parametrize(
    "text",
    [
        alternation("<S>ch -> <S>š", "<S>h -> <S>z", "<S>r -> <S>ř", "<S> -> <S>e"),
        alternation("<S>CC -> <S>C") + "\nword kill n",
        alternation("<S>C -> <S>Ce", "-k -> -c"),  # the second takes the word k
        "table n\n  pl|{} <S>a\n  pl <S>y\nword k n",
        "table n\n  pl <S>a\n  pl + <S>y\nword k n",
        "table n\n  pl <S>A then h\nalternation h\n  <S>A -> <S>e\nword k n",
        'boundary "#"\n({1}, {pl}, -, -s#, {2})\n({2}, {}, -, un-, {0})' + BUS,
        "({1}, {pl}, -, a-b, {1})\n({1}, {}, aaaaa-, -, {0})\n({1}, {}, -, -, {0})" + BUS,
    ],
)
def test_a_sound_grammar_gets_no_warning(text):
    assert [each for each in found(text) if each[1] == "warning"] == []


@pytest.mark.parametrize("name", BUNDLED)
def test_no_bundled_rule_is_blamed(name):
    assert Diagnosis(workbench_of(bundled(name)).interpreter.description).problems == []


def language(description):
    entries = ((word, label) for word, labels in description.dictionary.items() for label in labels)
    return {(entry, made) for entry in entries for made in generate(description.system, *entry)}


@settings(max_examples=150)
@given(grammars())
def test_a_rule_that_is_called_dead_can_go_without_loss(grammar):
    description = workbench_of(crs.parse(grammar.text)).interpreter.description
    dead = {each.place for each in Diagnosis(description).problems}
    system = description.system
    rest = [rule for rule in system.rules if rule.origin.place not in dead]
    without = replace(description, system=System(rest, system.category_of, system.boundary))
    assert language(without) == language(description)
