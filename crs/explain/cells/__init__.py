"""The engine's steps, gathered into the cells that the author wrote.

The cell `dat <S|palatal>e` of žena is three rules to the engine: matka → matk finds the stem,
matk → matc is the alternation, and matc → matce adds the ending. The first rule of a cell names its
table (`Origin.opens_step`), so any path of the engine can be cut into cells. `projection` does so,
and writes each cell as one rule, -ka → -ce. `walking` lists the cells that go on from a state.
"""
