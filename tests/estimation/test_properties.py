import math
import subprocess
import sys
from pathlib import Path

import pytest

from estimation.context import Context
from estimation.properties import look_up_properties
from estimation.records.materials import MATERIALS
from estimation.substances import listed_substances

METHANOL = "67-56-1"


def cells(cas):
    return {item.field: item.text for item in look_up_properties(cas)}


def figure(cas, field, unit):
    number, typed_unit = cells(cas)[field].split()
    assert typed_unit == unit
    return float(number)


def antoine_psia(found, kelvin):
    assert (found["antoine_pressure_unit"], found["antoine_temperature_unit"]) == ("Pa", "K")
    a, b, c = (float(found[f"antoine_{letter}"]) for letter in "abc")
    return {"log10": 10, "ln": math.e}[found["antoine_log"]] ** (a - b / (kelvin + c)) / 6894.757


def test_methanol_vapor_pressure():
    # EIIP Example 6.5-4 gives 1.91 psia. A degree Fahrenheit moves it by 3 %.
    assert figure(METHANOL, "vapor_pressure", "psia") == pytest.approx(1.91, rel=0.05)
    assert figure(METHANOL, "molecular_weight", "g/mol") == pytest.approx(12.011 + 4 * 1.008 + 15.999, abs=0.01)


def test_isopropyl_alcohol_density_is_that_of_the_example_fab():
    assert figure("67-63-0", "density", "lb/gal") == pytest.approx(6.55, abs=0.02)


def test_water_boils_at_212_and_its_coefficients_give_one_atmosphere_there():
    assert figure("7732-18-5", "boiling_point", "°F") == pytest.approx(212, abs=0.1)
    assert antoine_psia(cells("7732-18-5"), 373.15) == pytest.approx(14.696, rel=0.005)


def test_antoine_reference_states_its_range():
    assert "valid from" in cells(METHANOL)["antoine_reference"]


@pytest.mark.parametrize(("cas", "weight"), [("7782-50-5", 70.91), ("2551-62-4", 146.06), ("124-38-9", 44.01)])
def test_a_gas_has_its_ideal_density_and_says_so(cas, weight):
    # 385.3 ft3 per lb-mole at 68 °F, warmed to 70 °F.
    assert figure(cas, "density", "lb/ft3") == pytest.approx(weight / (385.3 * 530 / 528), rel=1e-3)
    assert "ideal gas" in next(item.source for item in look_up_properties(cas) if item.field == "density")


def test_hydrogen_fluoride_boils_too_near_70_to_have_one_density():
    assert "density" not in cells("7664-39-3")


def test_a_solid_has_no_liquid_properties():
    assert set(cells("91-20-3")) == {"molecular_weight", "boiling_point"}


def test_a_slip_in_a_boiling_point_does_not_turn_a_salt_into_a_gas():
    assert set(cells("373-02-4")) == {"molecular_weight"}


def test_coefficients_fitted_only_to_the_hot_liquid_are_not_extrapolated():
    # The only fit for N-methylpyrrolidone starts at 336 K.
    assert not {"vapor_pressure", "antoine_a"} & set(cells("872-50-4"))


@pytest.mark.parametrize(
    "cas",
    [
        pytest.param("1330-20-7", id="mixed xylenes"),
        pytest.param("25551-13-7", id="mixed trimethylbenzenes, which the package takes for one isomer"),
        pytest.param("8052-41-3", id="Stoddard solvent, which the package takes for a bromo ester"),
        pytest.param("9016-83-5", id="a resin"),
        pytest.param("9999999-99-5", id="unknown"),
        pytest.param("67-56-2", id="bad check digit"),
        pytest.param("xylene", id="a name"),
        pytest.param("", id="blank"),
    ],
)
def test_no_answer_for_anything_but_the_substance_asked(cas):
    assert look_up_properties(cas) == []


def test_a_substance_outside_our_table_is_looked_up_too():
    # n-Octane, C8H18.
    assert figure("111-65-9", "molecular_weight", "g/mol") == pytest.approx(8 * 12.011 + 18 * 1.008, abs=0.01)


def test_form_e_accepts_every_answer_and_each_agrees_with_itself():
    for substance in listed_substances():
        answers = look_up_properties(substance.cas)
        found = {item.field: item.text for item in answers}
        assert all(item.source for item in answers)
        assert set(found) <= set(MATERIALS.by_name)
        MATERIALS.check(MATERIALS.clean({"material": "M", **found}, Context()), Context())
        if "antoine_a" in found:
            pressure = float(found["vapor_pressure"].split()[0])
            assert antoine_psia(found, 294.26) == pytest.approx(pressure, rel=0.12), substance.name
        if found.get("density", "").endswith("lb/ft3"):
            assert substance.is_volatile, substance.name


def test_importing_the_module_does_not_load_the_package():
    code = "import sys, estimation.properties; sys.exit('chemicals' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)
