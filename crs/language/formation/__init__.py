"""Word formation: `derive` lines, which extend the dictionary D. This is not in the paper.

    derive reverse  verb -> verb            un<S>
    derive able     verb -> adjective       <S>able
    derive neg      adjective -> adjective  un<S>

Each line's form becomes quintuples of a system of its own, with no meanings. So `able` is a pattern
p in the sense of Definition 7, and (p({}, lock), adjective) ∈ D because (lock, verb) ∈ D.

- `reading` makes the rules of the lines;
- `rules` goes forward, from lock to unlock, lockable and unlockable. That defines the extension;
- `closure` goes backward, to tell whether D holds a given word and by which steps.
"""
