"""A grammar with `derive` lines, plain and under sound rules, that several tests share."""

TABLES = """
category pos = verb adj noun
category number = sg pl
meanings past
table verb : verb
  {}    <S>
  past  <S>+ed
table adjective : adj
  {}  <S>
table noun : noun
  sg  <S>
  pl  <S>+s
"""
LINES = """
derive reverse  verb -> verb            un+<S>
derive able     verb -> adjective       <S>+able
derive neg      adjective -> adjective  un+<S>
derive er       verb -> noun            <S>+er
derive zero     noun -> verb            <S>
word lock verb
word love verb
word know verb reverse=-
word happy adjective
"""
SOUND_RULES = """
phonology
  e-deletion: e -> ∅ / _ + a , _ + e
  boundary: + -> ∅
"""
PLAIN_TABLES = TABLES.replace("+", "")
PLAIN = (TABLES + LINES).replace("+", "")
SOUNDED = TABLES + LINES + SOUND_RULES


def readings(morphology, word):
    return [f"{each.lemma} {each.meanings}" for each in morphology.analyze(word)]


def brackets(morphology, word):
    return list(dict.fromkeys(each.brackets for each in morphology.structure(word)))
