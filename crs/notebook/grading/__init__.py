"""Marking a class. `submissions` finds each student's grammars, `marking` has `worker` check them
in a sandbox, and `sheets` writes the marks and the feedback."""
