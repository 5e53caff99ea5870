"""Morphs and their glosses, worked out from a derivation.

Rules rewrite whole words and know nothing of morphs. So we follow each letter. For Häusern:

1. `letters` replays the rules. Haus → Häus keeps all its letters in the stem; Häus → Häuser and
   Häuser → Häusern each add a run of letters.
2. `morphs` decides what each run expresses. The cell is {pl,dat}. All the cells of the table that
   go through Häus or Häuser are plural (`paradigms`), so the umlaut and -er mark {pl}, and -n is
   left with {dat}.
3. `declared` cuts where the grammar's glossary says, `surface` takes the morphs through the sound
   rules, and `leipzig` writes the result: Häus-er-n, Haus\\\\PL-PL-DAT.

Start reading at `glosser`.
"""
