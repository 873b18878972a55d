from pathlib import Path

import pytest

from stringsum import Model

PROJECT = Path(__file__).parents[3]


@pytest.fixture
def project():
    return PROJECT


@pytest.fixture
def catalan():
    return Model.read("S -> S S [1/2] | a [1/2]")


@pytest.fixture(params=sorted((PROJECT / "gallery").iterdir()), ids=lambda path: path.name)
def example(request):
    """Each of the page's examples, which cover every kind of model."""
    return Model.load(request.param)
