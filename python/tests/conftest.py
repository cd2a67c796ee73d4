import pytest
from families import model_of
from support import SMALL, family_of


@pytest.fixture(params=SMALL, ids=lambda case: case[0])
def small(request):
    """A small family of each kind, with the model's list of its objects."""
    model = model_of(*request.param)
    return family_of(*request.param), [model.unrank(rank) for rank in range(model.count)]
