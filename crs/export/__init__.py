"""One morphology, written for other tools.

`writing` lists the formats, and `contents` says what an export holds. `transducers` makes of it
stems and classes; each other format is a module here.
"""
