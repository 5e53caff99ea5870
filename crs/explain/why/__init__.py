"""Why a lemma gives a form, or does not.

A learner expects *matkě* for matka {sg,dat}, and the grammar gives *matce*.

1. `inquiry` synthesises, and sees that the form is another one.
2. `rule_repairs` and `sound_repairs` propose small changes to the grammar: leave out the
   alternation `palatal`, let a variable take one more value, exchange two sound rules.
3. `repairs` derives the word again under each change. Without `palatal` it is *matkě*.
4. `blame` decides which changes are tried first, and words the answer: palatal applies k → c.

Where there is no form at all, `entry` looks first at the request: a case may be missing from it.
"""
