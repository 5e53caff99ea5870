"""The web server of `crs serve`: one page and a JSON API for querying and updating a lexicon.

The server's own process only routes. `app` lets a request past `guards` and reads it as a
`Question`; `service` hands that to one of the `workers`, processes that can be killed; there
`worker` picks the served morphology, a bundled language or one of the `drafts`. `answers` answers
about words, `sentences` about running text, and `steps` for the stepper.
"""
