"""A language in which only the preposition tells a noun's case, and a treebank of it."""

import random

GRAMMAR = """\
category pos = noun prep verb punct
category case = nom acc loc
open noun
shape [.,] = punct

table noun : noun
  nom   <S>
  acc   <S>u
  loc   <S>u
table preposition : prep
  {}   <S>
table verb : verb
  {}   <S>

word dům noun
word les noun
word kůl noun
word kul noun
word pro preposition
word při preposition
word je verb

tags ud
  noun   NOUN
  prep   ADP
  verb   VERB
  punct  PUNCT
  nom    Case=Nom
  acc    Case=Acc
  loc    Case=Loc
"""


def line(number, form, lemma="_", pos="_", case="", misc="_"):
    features = f"Case={case}" if case else "_"
    return f"{number}\t{form}\t{lemma}\t{pos}\t_\t{features}\t_\t_\t_\t{misc}\n"


def treebank(sentences=60):
    choose, lines = random.Random(1).choice, []
    for _ in range(sentences):
        first, second = choose(["dům", "les"]), choose(["dům", "les", "kůl"])
        preposition, case = choose([("pro", "Acc"), ("při", "Loc")])
        lines += [line(1, first.title(), first, "NOUN", "Nom")]
        lines += [line("2-3", "jepro")] * (case == "Acc")
        lines += [line(2, "je", "je", "VERB"), line(3, preposition, preposition, "ADP")]
        lines += [line(4, f"{second}u", second, "NOUN", case, "SpaceAfter=No")]
        lines += [line(5, ".", ".", "PUNCT"), "\n"]
    return "".join(lines)
