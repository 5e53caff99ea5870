"""The compiled index: the interpreter's answers for every form, kept in one file.

`compiler` enumerates the forms and `index` answers from them. `container` is the file around an
index, and `cache` keeps such files for later runs. `backend` chooses between the index and the
interpreter, so that users never have to.

A finite-state map takes the form matce to the number of a group. The group says how to get each
lemma (drop `ce`, add `ka`) and lists its cells. Since babce and žabce have the same group, the
map shares their endings, and millions of forms take a few megabytes.
"""
