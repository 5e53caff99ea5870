"""Lemmas as people give them: phrases, names, other capitals, and requests that leave things out.

To put `před 5 nový zpráva o počasí` in the instrumental:

1. `government` finds the preposition před, checks that it takes that case, and hands the rest on.
2. `counts` finds the number. In this case 5 asks for a plural, and leaves the case alone.
3. `parsing` analyses each word that is left, and picks the readings that the `grammar` links best:
   nový is a modifier given as a lemma, so it may agree with zpráva, and o počasí stays.
4. `groups` gives the request to the head, zpráva, and its meanings to what agrees with it.
5. `words` inflects each single word, and forgives a request what it safely can.

`inflection` puts those together: před 5 novými zprávami o počasí. Start reading there. All of this
is a layer above the engine, and holds only for a morphology with a `phrase` block.
"""
