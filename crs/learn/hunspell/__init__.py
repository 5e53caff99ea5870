"""A lexicon from a Hunspell dictionary. Start reading at `learner`."""
