"""The compiled index: the interpreter's answers for every form, kept in a file.

`backend` chooses between the two, so that users never have to.
"""
