"""What the tests of `crs serve` share."""

import signal
from contextlib import closing, contextmanager

from support import need_module, spawn

import crs

for module in ("flask", "waitress", "filelock"):
    need_module(module)

from crs.learn.appending import LexiconFile  # noqa: E402
from crs.playground.app import create_app  # noqa: E402
from crs.playground.service import Service  # noqa: E402

NOUNS = """\
category number = sg pl
table cat
  sg <S>
  pl <S>s
table city
  lemma <S>y
  sg <S>y
  pl <S>ies
word cat cat
word city city
"""
# Eighteen slots of three suffixes each: 387 million forms.
RUNAWAY = (
    "".join(
        f"category c{n} = a{n} b{n} d{n}\ntable t{n}\n  a{n} <S>a\n  b{n} <S>b\n  d{n} <S>d\n"
        for n in range(18)
    )
    + f"table all = {' '.join(f't{n}' for n in range(18))}\nword x all\n"
)


@contextmanager
def client_of(morphology="hajic", lexicon=None, *, encoding=None, is_exposed=False, names=()):
    """Flask's test client, for a bundled morphology, a path or a Morphology."""
    loaded = morphology if isinstance(morphology, crs.Morphology) else crs.load(morphology)
    file = None if lexicon is None else LexiconFile(str(lexicon), encoding)
    with closing(Service(loaded._workbench.backend.recipe, file, is_exposed=is_exposed)) as service:
        yield create_app(service, names).test_client()


def ask(client, path, status=200, **fields):
    response = client.post(f"/api/{path}", json=fields)
    assert response.status_code == status, response.text
    return response.json


@contextmanager
def serving(*arguments, **options):
    """A real server on a free loopback port: its process and its address."""
    with spawn("serve", "--port", "0", *arguments, **options) as process:
        try:
            address = process.stdout.readline().decode().strip()
            assert address.startswith("http://"), process.stderr.read().decode()
            yield process, address
        finally:
            process.send_signal(signal.SIGTERM)
            process.wait(60)
