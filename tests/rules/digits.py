from decimal import Decimal

import pytest


def shown(printed):
    """Equal to any value that rounds to the digits shown."""
    return pytest.approx(float(printed), abs=0.5001 * 10.0 ** Decimal(printed).as_tuple().exponent, rel=0)
