import gc
import os
import re

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# The bundled grammars stay loaded, and each full collection would search them all for cycles.
gc.set_threshold(100_000, 20, 100)

# The long comparisons, and the tests that drive a browser, a kernel or a finite-state toolkit.
THOROUGH = re.compile(
    r"tests/(playground/|notebook/test_(jupyterlab|course|wrong_answers)"
    r"|export/test_export_(transducers|drawings)"
    r"|phonology/test_random_cascades|render/test_trace_drawings)"
    r"|::test_(compiled_and_interpreted_output|the_fast_searches_agree|the_expansion_behaves"
    r"|what_is_written_reads_back|check_is_clean|learn_reads_unimorph_back)\w*\[(czech|latin|german)"
    r"|::test_(fuzzed_patterns|both_directions_agree|shared_paradigms_have|random_grammars_compile"
    r"|a_rule_that_is_called_dead|excess_meets_a_limit|a_form_that_skips_one_rule"
    r"|a_list_of_letters_does_not_pass|fuzzed_compiled_files)"
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the slow tests, which the README's command leaves to CI."""
    for item in items:
        if THOROUGH.search(item.nodeid):
            item.add_marker(pytest.mark.thorough)


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    """Keep the tests away from the user's cache and installed lexicons."""
    for kind in ("CACHE", "DATA"):
        os.environ[f"XDG_{kind}_HOME"] = str(tmp_path_factory.mktemp(kind.lower()))
