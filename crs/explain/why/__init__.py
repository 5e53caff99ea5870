"""Why a lemma gives a form, or does not. Start reading at `inquiry`."""
