"""From what a check finds to a report that names the student's mistake.

`word jarní 1` should have been `word jarní 3`. The check finds six forms such as
*nejarní*, each finished by another rule. `advice` asks `wrong_forms` for the cause of each, or
`missing_forms` where a cell has no form. From the `evidence` it is the same six times: under
another label all of jarní would be right. So the `report` has one remark, with that line of the
student's cell. If that is a table to induce from, `given_forms` finds the row instead.

`why` explains one form to an author, who may change anything, the request too. An exercise knows
more: that its requests are right, which forms came out well, and which lines are the student's.
"""
