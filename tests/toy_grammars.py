"""Small grammars that the tests of several packages use."""

NOUNS = """\
category pos = noun clitic
category gender = masc fem
category number = sg pl
category case = nom dat
styles coll
bound clitic
compound noun clitic
hyphen -
shape [0-9]+ = sg

alternation palatal
  <S>ch -> <S>š
  <S>h  -> <S>z

table žena : noun fem
  lemma <S>a
  stem soft = <S|palatal>
        sg        pl
  nom   <S>a      <S>y
  dat   <soft>e   <S>ám

table láska extends žena
  pl    -

word moucha žena
word žena žena
word mlha láska
word šála žena only=pl
word noha žena soft=-
word hrad žena
word li 0 clitic
"""
RULES = """\
category pos = noun adj
category polarity = neg
category gender = masc fem
category number = sg pl
styles coll
table big : adj
  sg,masc   <S>o
  sg,fem    <S>a
  pl,masc   <S>i / <S>ej[coll]
  pl,fem    <S>e
  then negation
table negation
  {}    <S>
  neg   un<S>
table cat : noun fem
  sg   <S>
  pl   <S>s
word big big
word cat cat
"""
TOY = (
    RULES
    + """\
tags ud
  marked neg
  noun     NOUN (PROPN)
  adj      ADJ Polarity=Pos
  neg      Polarity=Neg      # replaces the line above
  sg       Number=Sing
  pl       Number=Plur
  masc     Gender=Masc
  fem      Gender=Fem
  coll     Style=Coll
  {}       (NameType)
tags unimorph
  marked neg
  noun       N
  adj        ADJ
  masc       MASC
  fem,!noun  FEM
  sg         SG
  pl         PL
  neg        NEG
  read SG FORM !FEM -> PL
tags short
  notation positional class number
  {}      class=?
  noun    class=N
  pl      number=P
"""
)
