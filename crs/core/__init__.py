"""Hajič's controlled rewriting system, and nothing else.

Read the modules in this order, beside the paper's definitions:

- `sides`: variables, their types and substitutions (Definitions 3 to 5);
- `system`: rules and the system that holds them (Definition 3);
- `rewriting`: one step each way, synthesis and analysis (Definitions 6 to 12);
- `derivation`: the same searches, kept as trees (Figures 2 and 3).

To inflect podlý for {sup,masc,pl,acc}, the dictionary gives the label 2. The rule
({2}, {sup}, -Lý, nej-Lejší, {3}) matches with -=pod and L=l, uses `sup`, and leads to
nejpodlejší(3,{masc,pl,acc}). A rule of label 3 uses the other meanings and leads to
nejpodlejší#(0,{}), a solution. Analysis takes the same steps from right to left.
"""
