"""What sound rules do, put so that a person can see it.

- `derivations`: some underlying forms taken through every rule, for `crs apply`;
- `listing`: a segment's features, the members of a class, and what a rule does to each segment;
- `obstacles`: where a rule nearly applied, and which feature kept it from doing so;
- `disputes`: the values on which textbooks disagree, where they decide a form;
- `classes` and `transcriptions`: warnings about rules and letters under `sounds`;
- `undeclared`: warnings about a textbook's notation in a file that lacks that line.
"""
