"""From .crs text and lexicons to quintuples and a dictionary. Start reading at `build`.

`reading` finds the files and parses them. `tables` settles which row fills which cell after
inheritance and exceptions, and writes the rows out as quintuples. `lexicon` reads the entries.

So the row `sg,gen <S>y` of a table `žena : noun fem` with the lemma `<S>a` becomes
({žena}, {noun,fem}, <S>a, <S>, {žena/S}) and ({žena/S}, {sg,gen}, <stem>, <stem>y, {0}).
"""
