"""The compiled index: the interpreter's answers for every form, kept in one file.

`compiler` lists the forms and `index` answers from them. `container` is the file around an index,
and `cache` keeps such files for later runs.

Start reading at `backend`, which chooses between the index and the interpreter, so that users never
have to. It keeps its sources in an `origin`, gets its indexes from `layering`, and compiles when
`payoff` says so.
"""
