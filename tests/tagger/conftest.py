import pytest
from toy_treebank import GRAMMAR, treebank

import crs


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """A folder with a small grammar, a treebank of its language, and a model trained on that."""
    folder = tmp_path_factory.mktemp("toy")
    (folder / "toy.crs").write_text(GRAMMAR, encoding="utf-8")
    (folder / "toy.conllu").write_text(treebank(), encoding="utf-8")
    crs.load(folder / "toy.crs").train([folder / "toy.conllu"], folder / "toy.model")
    return folder
