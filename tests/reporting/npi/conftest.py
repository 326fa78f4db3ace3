import pytest

from tests.npi_plants import board_plant


@pytest.fixture
def plant(site):
    return site.load(board_plant())
