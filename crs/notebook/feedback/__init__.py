"""From what a check finds to a report that names the student's mistake.

`word jarní 1` should have been `word jarní 3`. The check finds six forms such as *nejarní*, each
finished by another rule. `advice` asks `wrong_forms` for the cause of each, or `missing_forms`
where a cell has no form. These read it from the `evidence` of the derivations, and give the lines
to suspect. Then `trials` builds the grammar again with small `edits` of the student's text. With
another label in that entry it passes, so the `report` has one remark: 1 is the wrong pattern.

Where no edits pass the exercise, or there is no time to try them, the causes that were read from
the derivations stand. For a table to induce from, `given_forms` finds the row instead.

`why` explains one form to an author, who may change anything, the request too. An exercise knows
more: that its requests are right, which forms came out well, and which lines are the student's.
"""
