import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.engine import physics as p
from tests.rules.digits import shown


def test_chain_from_dbm_to_fields():
    power, gain = p.from_db(19.94), p.from_db(2.15)
    eirp = p.eirp(power, gain)
    s = p.density(eirp, 20)
    assert (power, gain, eirp) == (shown("98.628"), shown("1.6406"), shown("161.81"))
    assert p.erp_from_eirp(eirp) == shown("98.628")
    assert (s, p.e_field(eirp, 20), p.h_from_density(s)) == (shown("0.032191"), shown("11.016"), shown("0.029221"))
    assert (s * p.GROUND_REFLECTION, s * p.FULL_REFLECTION) == (shown("0.082408"), shown("0.12876"))


def test_margin_gain_and_distance_against_a_limit():
    eirp, limit = p.from_db(22.09), 914.9 / 1500
    assert p.density(eirp, 20) / limit == shown("0.052777")
    assert p.margin_db(p.density(eirp, 20), limit) == shown("12.776")
    assert p.to_db(p.max_gain(p.from_db(19.94), 20, limit)) == shown("14.926")
    assert p.compliance_distance(eirp, limit) == shown("4.5947")
    assert p.joint_distance(3, 4) == 5


def test_tune_up_loss_and_duty():
    eirp = p.eirp(100, p.from_db(3), tune_up=p.from_db(1), loss=p.from_db(1.5), duty=0.25)
    assert (eirp, p.to_db(eirp)) == (shown("44.457"), shown("16.479"))


def test_eirp_from_field_strength():
    eirp = p.eirp_from_field(p.field_from_dbuv(96.72), 300)
    assert (eirp, p.to_db(eirp)) == (shown("1.4097"), shown("1.4912"))


@pytest.mark.parametrize(("f", "mm"), [(13.56, "3518.7"), (433.92, "109.96"), (915, "52.146"), (2450, "19.475")])
def test_near_field(f, mm):
    assert p.near_field_distance(f) * 10 == shown(mm)


def test_far_field():
    assert p.far_field_distance(2997.92458, 50) == pytest.approx(500)


@pytest.mark.parametrize(
    ("combine", "gains", "dbi"),
    [
        (p.correlated_gain, (3, 3), "6.0103"),
        (p.correlated_gain, (3, 5), "7.0677"),
        (p.uncorrelated_gain, (3, 5), "4.1141"),
        (p.correlated_gain, (1.41, 1.41, 1.41, 0.86), "7.2963"),
    ],
)
def test_directional_gain(combine, gains, dbi):
    assert p.to_db(combine(*map(p.from_db, gains))) == shown(dbi)


def test_array_gain_of_four_antennas_with_two_streams():
    assert p.to_db(p.array_gain(4, 2)) == shown("3.0103")


@settings(derandomize=True, max_examples=50)
@given(st.floats(1e-6, 1e6), st.floats(0.1, 1e4))
def test_the_routes_between_power_and_fields_agree(eirp, distance):
    s = p.density(eirp, distance)
    assert p.eirp_from_density(s, distance) == pytest.approx(eirp)
    assert p.compliance_distance(eirp, s) == pytest.approx(distance)
    assert p.e_from_density(s) == pytest.approx(p.e_field(eirp, distance), rel=1e-4)
    assert p.density_from_e(p.e_from_density(s)) == pytest.approx(s)
    assert p.density_from_h(p.h_from_density(s)) == pytest.approx(s)
