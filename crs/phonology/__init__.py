"""Ordered sound rules: the level between the forms that quintuples finish and the spoken word.

Read the modules in this order:

- `segments`: a word cut into the units that rules see;
- `patterns`: what a target or a context matches;
- `rules`: one rule applied at all its sites. This defines what a rule means;
- `cascade`: the rules in order, and the derivation that they leave;
- `stages`, `rule_stage` and `transducer`: the same rules reading one letter at a time, for
  analysis.

Under `sounds`, five more modules turn a textbook's rules into such rules:

- `features`: their names, and matrices of them;
- `transcription`: the letters and diacritics of the IPA;
- `sound_system`: one grammar's segments, classes and spelling;
- `nearest`: the segment that a change of features gives;
- `textbook`: a rule as it was written, and its expansion.

The quintuples finish kaNpat, its underlying form. `N -> m / _ p` finds one site, the N before p,
and gives kampat. That feeds `p -> m / m _`, which gives the surface form kammat.

Backward, kammat could come from kammat, kampat, kaNpat and, once a rule deletes, from endlessly
many more. So analysis lists none of them: `crs.lookup.underlying` feeds the lexicon's own letters
to the transducer, and drops a path as soon as its output strays from the word.
"""
