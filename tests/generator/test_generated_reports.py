"""Generated reports are read completely, with no alarm or exactly the planted one.

`python -m tests.generator SEED SEED --keep DIR` writes a failing seed's report out.
"""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import auditor
from tests.generator.case import generate, seed_with
from tests.generator.judge import shortfalls
from tests.generator.sheet import Rounding
from tests.generator.slips import CODES
from tests.generator.style import Style

NUMBERS = st.integers(0, 10_000)
ROUNDINGS = st.one_of(
    st.builds(Rounding, digits=st.integers(1, 8), carried=st.just(False), scientific=st.booleans()),
    st.builds(Rounding, digits=st.integers(2, 8), carried=st.just(True), scientific=st.booleans()),
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("generated")


def assert_audited_rightly(case, folder):
    assert shortfalls(case, auditor.audit(case.write(folder))) == [], case.describe()


@pytest.mark.parametrize("seed", range(120))
def test_any_layout_is_read_completely(seed, folder):
    assert_audited_rightly(generate(seed), folder)


# These two use one plain table, so that a failure lies in the arithmetic and not in the reading.
@settings(derandomize=True, deadline=None, max_examples=100)
@given(number=NUMBERS, rounding=ROUNDINGS)
def test_a_correct_evaluation_at_any_rounding_raises_no_alarm(number, rounding, folder):
    assert_audited_rightly(generate(seed_with(None, number), rounding=rounding, style=Style()), folder)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("number", range(10))
def test_each_slip_is_found_and_named(code, number, folder):
    assert_audited_rightly(generate(seed_with(code, number), style=Style()), folder)
