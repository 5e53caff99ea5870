"""The compiled index: the interpreter's answers for every form, kept in one file.

`compiler` files the forms by their `groups`, `sorted_forms` sorts them, and `index` answers from
them, a word at a time. `answers` fills in `templates` for a whole stream. `container` is the file
around an index, the one for `guessing` and built `descriptions`, and `cache` keeps such files for
later runs.

Start reading at `backend`, which chooses between the index and the interpreter, so that users never
have to. It keeps its sources in an `origin`, and gets its indexes from `layering`.
"""
