import pytest

from tests.estimation.helpers import outputs, refusal, warnings

# With this molecular weight and flow, Equation 6.4-3 gives 1 lb/hr for each ppmvd.
TEST = {"concentration": "10 ppmvd", "molecular_weight": 38.55, "flow": "1e7 dscf/hr"}
HOT = {"moisture": "10", "gas_temperature": "200 F", "gas_pressure": "0.9 atm"}
HOT_TO_DRY_STANDARD = 0.9 * (527.67 / 659.67) * 0.9


@pytest.mark.parametrize(
    ("inputs", "lb_hr"),
    [
        pytest.param({"concentration": "1; 2; 6 ppmvd"}, 3, id="runs are averaged"),
        pytest.param({"concentration": "1; 3 ppmvd", "flow": "1e7; 2e7 dscf/hr"}, (1 + 6) / 2, id="as mass rates"),
        pytest.param({"concentration": "4; <2 ppmvd"}, (4 + 1) / 2, id="non-detect is half its limit"),
        pytest.param({"concentration": "4; ND <2 ppmvd", "non_detects": "limit"}, 3, id="or the limit"),
        pytest.param({"concentration": "<2; 4 ppmvd", "non_detects": "zero"}, 2, id="or zero"),
        pytest.param({"concentration": "500 ppbvd"}, 0.5, id="ppb"),
        pytest.param({"concentration": "0.007 gr/dscf"}, 0.007 / 7000 * 1e7, id="grains"),
        pytest.param({"concentration": "2 mg/dscm", "flow": "5e5 dscm/hr"}, 1 / 0.45359237, id="mg per dscm"),
        pytest.param({"concentration": "9 ppmvw", "moisture": 10}, 9 / 0.9, id="wet concentration"),
        pytest.param({"flow": "1e7 scf/hr", "moisture": "10 vol%"}, 10 * 0.9, id="wet flow"),
        pytest.param({"concentration": "10 ppmvw", "flow": "1e7 scf/hr"}, 10, id="both wet"),
        pytest.param({"flow": "1e7 acf/hr", **HOT}, 10 * HOT_TO_DRY_STANDARD, id="actual flow"),
        pytest.param({"concentration": "1e-6 lb/acf", **HOT}, 10 / HOT_TO_DRY_STANDARD, id="actual concentration"),
        pytest.param({"concentration": "1e-6 lb/acf", "flow": "1e7 acf/hr"}, 10, id="both actual"),
        pytest.param({"flow": "283168.46592 Nm3/hr", "moisture": 0}, 10 * 293.15 / 273.15, id="normal flow"),
    ],
)
def test_rate_is_concentration_times_flow_on_one_basis(inputs, lb_hr):
    assert outputs("source_test", **TEST | inputs) == {"rate": pytest.approx(lb_hr)}


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"flow": "100 ft3/hr"}, "flow"),
        ({"flow": "100 scfm"}, "flow"),
        ({"flow": "100 acfm", "moisture": 2}, "flow"),
        ({"flow": "100 scfm", "moisture": "unknown"}, "flow"),
        ({"flow": "1; 2 dscfm", "concentration": "1; 2; 3 ppmvd"}, "flow"),
        ({"concentration": "10 ppmvw"}, "concentration"),
        ({"concentration": "10 ppm", "moisture": 5}, "concentration"),
        ({"concentration": "ND"}, "concentration"),
        ({"concentration": "2e6 ppmvd"}, "concentration"),
        ({"concentration": "2 Mg/dscm"}, "concentration"),
        ({"molecular_weight": ""}, "molecular_weight"),
        ({"hours": "9000"}, "hours"),
    ],
)
def test_what_would_need_a_guess_is_refused(inputs, field):
    assert list(refusal("source_test", **TEST | inputs)) == [field]


def test_plain_ppm_is_taken_as_dry_with_a_warning():
    assert "taken as dry" in warnings("source_test", **TEST | {"concentration": "10 ppm"})[0]
