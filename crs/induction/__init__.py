"""From tables of forms to a grammar. Start reading at `grammar`, which takes these steps.

Say that the rows include pensar, pienso, V;IND;PRS;1;SG. Steps 2 to 6 are in `finding`.

1. `given`: the row is the cell {ind,prs,p1,sg} of a verb. `particles` would take off a se.
2. `alignment`, `edits`: the form loses -ar, gains -o, and changes e to ie. `harmony` makes one
   suffix of those that differ only by vowel harmony.
3. `zones`: cells that all words treat alike are taken together, as those of the imperfect are.
4. `profiles`, `classes`: pensar has the affixes of hablar, whose class becomes a table.
5. `last_letters`: some affixes change any stem's end. `stems`, `rules`: some zones build on a
   second stem. `irregular`: the exception e-ie changes that.
6. `unseen`: cells that no row has get affixes by analogy. `slots` factors large sets of affixes.
7. `writing`: all this gets names and is written out.
8. `grammar` runs the engine on the text. What is still wrong is spelt out in the word's entry.

Only the last step must be exact, so all the others are free to overlook an odd row.
"""
