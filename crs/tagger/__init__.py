"""The choice of one reading for each word, in context.

The morphology does most of the work: it says that `knihu` can only be an accusative, and that `na`
takes the accusative or the locative. What is left is to weigh a few candidates a word. In

    Díval se na novou knihu.

`novou` may be accusative or instrumental. The clue `last.role role` has a weight for an accusative
modifier after a preposition with the accusative, and `last.pos pos agrees` has one for an adjective
that agrees with the noun after it. A sequence of candidates is as likely as the exponential of the
sum of its weights: this is a linear-chain conditional random field. A rare lemma or spelling starts
with a handicap.

There are two passes. The first sees only neighbours. Its choices show where the verb, the subject
and the last preposition probably are, and the second weighs those too. A word gets the candidate
that is likeliest in the second pass, and that probability, tempered, is its confidence.

Start at `tagging`. `words` makes the candidates, with `candidates` and `spelling`; `features`,
`frequencies`, `links` and `weights` say what is weighed; `lattice` sums over sequences; `choosing`
and `names` decide; `training` finds the weights; and `reasons` puts them into words.
"""
