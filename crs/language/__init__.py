"""From .crs text and lexicons to quintuples and a dictionary. Start reading at `build`.

Reading: `sources` finds files, `lines` and `declarations` cut them up, and `features`, `forms`,
`blocks` and `expressions` parse the pieces. `spreadsheet` and `lexicon` read entries.

Expanding: `layouts` settles which row fills which cell after inheritance and exceptions,
`products` multiplies partial paradigms, `tables` turns the rows into the `graph` of rewriting
steps, and `labels` writes that graph out as quintuples.

So the row `sg,gen <S>y` of a table `žena : noun fem` with the lemma `<S>a` becomes
({žena}, {noun,fem}, <S>a, <S>, {žena/S}) and ({žena/S}, {sg,gen}, <stem>, <stem>y, {0}).
"""
