"""Whether an answer meets an exercise.

`requirements` reads the exercise. `judging` holds a grammar to its forms and entries, and `method`
to the way in which it makes them, by the student's `own_text` and the `rule_order` of derivations.
`other_answers` are steppers and functions. Each gives `findings`.
"""
