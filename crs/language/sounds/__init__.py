"""From `phonology` blocks to sound rules. Start reading at `blocks`.

`tokens` cuts a line up and tells an edge from a comment, `rules` parses it, and `types` reads a
variable's regular expression as a pattern over segments.

Under `sounds` the notation is a textbook's. Then `system` reads the declarations, `matrices` the
features in brackets, `symbols` a row of items, and `textbook` a whole rule. `counterparts` ties
its output to its target.
"""
