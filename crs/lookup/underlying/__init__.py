"""Analysis from the lexicon's side: which of its underlying forms surface as this word?

Undoing `+ -> ∅` alone gives evlerde endlessly many underlying forms, so no rule is undone. The
lexicon's own forms are spelt out instead, a letter at a time, through the phonology's transducer,
and a path ends as soon as its output strays from the word:

    stems    e, v        ev          (el and every other stem have strayed by now)
    affixes  +lAr        evler       {pl}
             +DA         evlerde     {pl,loc}

- `stems` takes each entry forward until only affixes are left to add, and keeps a trie of those;
- `search.reach` tells how much of a lemma is sure to stay, so that most of that work can wait;
- `walk` follows the trie and the affixes through one word;
- `bounded` serves the rare entry that never comes to such a point;
- `search` puts these together. Start reading there;
- `guessing` does the same for a stem that is in no lexicon.

With no sound rules this is still a way to analyse without rewriting backward, which serves the
morphologies whose backward search has no end.
"""
