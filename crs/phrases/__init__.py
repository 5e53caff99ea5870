"""Lemmas as people give them: phrases, names, other capitals, and requests that leave things out.

To put `vážený pan ředitel školy` in the dative:

1. `parsing` analyses each word, and picks the readings that the `grammar` links best. vážený
   agrees with pan, and pan with ředitel. školy could be a nominative, but then it would agree with
   nothing; as a genitive it is linked to ředitel by a `stay` line.
2. `inflection` gives the request to the head, pan, and the head's case to what agrees with it:
   váženému panu řediteli školy.
3. `words` inflects each single word, and forgives a request what it safely can.

All of this is a layer above the engine, and holds only for a morphology with a `phrase` block.
"""
