"""Rules that load, but can never take part in a derivation, and the nearest reason for each.

A student wants an e in *matk*, and writes `<S><C><C> -> <S><C>e<C>`. Nothing is wrong with the
syntax, yet the genitive plural stays *matk*.

1. `rule_usage` derives the forms of the dictionary's words. It notes which words reach each label,
   and which rules lie on a path to a form. Ours lies on none, though *matk* reaches it.
2. `miswritten_rules` knows how rules are commonly miswritten, and rereads the rule as it was
   probably meant: here with two different consonants. So reread, it matches *matk*. That is the
   reason.
3. `dead_rules` reports it at the rule's line.

Some rules are dead whatever the words are. `clashes` finds those whose meanings clash on every
path, `overruled_lines` those that another line always overrules, and `boundaries` those that lose
the boundary.
"""
