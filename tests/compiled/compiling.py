"""Helpers for the tests of the index."""

import crs
from crs.compiled.backend import Backend
from crs.compiled.container import Container
from crs.language.reading.sources import Recipe
from crs.morphology import workbench_of


def backend_of(morphology):
    return workbench_of(morphology).backend


def compiled(morphology):
    data, _ = backend_of(morphology).compiled_file()
    return crs.Morphology(Backend(Recipe("compiled", ()), Container(data, "compiled")))


def has_loaded_rules(morphology):
    return backend_of(morphology)._origin.has_loaded_rules
