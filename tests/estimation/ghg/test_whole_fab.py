"""A whole fab in each edition, against arithmetic written out here. Factors are those of Table I-5."""

import pytest

from estimation import catalog
from tests.estimation.ghg.fabs import ATTESTED, MADE_UP_I8, Fab, dre, ledger, loaded


def whole_fab(year, edition):
    return Fab(
        ledger("C2F6", opening=200, acquired=1000, closing=150, etch=0.6, in_situ_plasma=0.4),
        ledger("NF3", 2000, remote_plasma=1),
        ledger("C3F8", 100, etch=1),
        ledger("SF6", 40, small_use="yes"),
        ledger("N2O", 500, cvd=0.8, other_n2o=0.2),
        year=year,
        fab_cells=ATTESTED | {"wafer_size": "200"},
        ghg_containers=[
            {
                "ledger": "C2F6",
                "container": "44 L",
                "full": 40,
                "heel_factor": 0.05,
                "returned": 20,
                "exceptional": "6; 4",
            }
        ],
        ghg_processes=[
            {"ledger": "C2F6", "process": "etch", "abated_fraction": 0.8},
            {"ledger": "NF3", "process": "remote_plasma", "abated_fraction": 0.5, "tools": 4},
        ],
        ghg_systems=[
            {"system": "A", "fab": "F", "operating_time": 400_000},
            {"system": "B", "fab": "F", "operating_time": 100_000},
            {"system": "C", "fab": "F", "operating_time": 200_000, "burns_fuel": "yes", "installed": f"{year}-01-01"},
        ],
        ghg_connections=[
            {"system": "A", "ledger": "C2F6", "process": "etch"},
            {"system": "B", "ledger": "C2F6", "process": "etch"},
            {"system": "C", "ledger": "NF3", "process": "remote_plasma", "tools": 2},
        ],
        ghg_downtime=[
            {"system": "A", "date": f"{year}-02-01", "duration": 4000},
            {"system": "B", "date": f"{year}-03-01", "duration": 15_000},
            {"system": "B", "date": f"{year}-04-01", "duration": "100 hr"},
            {"system": "C", "date": f"{year}-05-01", "duration": 4000},
        ],
        ghg_dres=[dre("C2F6", 0.97), dre("CF4", 0.75), dre("NF3", 0.9, "chamber_clean")],
        ghg_fluids=[
            {"fab": "F", "fluid": "FC-72", "density": 1.7}
            | {"opening": 100, "acquired": 300, "installed": 50, "retired": 20, "closing": 120, "disbursed": 150}
        ],
        **loaded({"I-8": MADE_UP_I8}, edition),
    )


# C2F6 consumed: 200 − 150 + 1000 − (0.05 × 20 × 40 + 6 + 4) = 1000 kg, so 600 in etching and 400 in cleaning.
# Etch uptime: 1 − (4,000 + 15,000 + 6,000) / 500,000 = 0.95. The mean of the two ratios would be 0.89.
C2F6 = 600 * 0.4 * (1 - 0.8 * 0.97 * 0.95) + 400 * 0.6
CF4 = 600 * 0.4 * (1 - 0.8 * 0.75 * 0.95) + 400 * 0.1 + 2000 * 0.02
NF3 = 2000 * 0.02 * (1 - 0.5 * 0.9 * 0.98)
N2O = 400 * 0.7 + 100 * 0.9
FLUID = 1.7 * (100 + 300 - 50 + 20 - 120 - 150)
FC_72 = "PFC-5-1-14 (Perfluorohexane, FC-72)"


def test_before_2025():
    fab = whole_fab(2024, "before_2025")
    # C3F8 has no etch default, so all of it is emitted and it forms nothing.
    assert fab.kg == pytest.approx(
        {"C2F6": C2F6, "CF4": CF4, "NF3": NF3, "C3F8": 100, "SF6": 40, "N2O": N2O, FC_72: FLUID}
    )
    rest = 100 * 8830 + 40 * 22_800 + N2O * 298
    gases = C2F6 * 12_200 + CF4 * 7390 + NF3 * 17_200 + rest
    unabated = (240 + 240) * 12_200 + (240 + 40 + 40) * 7390 + 40 * 17_200 + rest
    assert fab.tally.co2e_t == pytest.approx((gases + FLUID * 9300) / 1000)
    assert fab.tally.effective_dre == pytest.approx(1 - gases / unabated)
    assert (fab.tally.marks, fab.errors) == ("", "")


def test_from_2025():
    fab = whole_fab(2025, "from_2025")
    # C3F8 now gives 0.8, 0.15 and 0.05. The burner turns 0.116 of the F2 (0.5 kg/kg) from 2 of 4 tools into CF4.
    from_fuel = 0.116 * 2000 * 0.5 * (2 / 4) * 0.98
    c2f6, cf4 = C2F6 + 5, CF4 + 15 + from_fuel
    assert fab.kg == pytest.approx(
        {"C2F6": c2f6, "CF4": cf4, "NF3": NF3, "C3F8": 80, "SF6": 40, "N2O": N2O, FC_72: FLUID}
    )
    rest = 80 * 8900 + 40 * 23_500 + N2O * 265
    gases = c2f6 * 11_100 + cf4 * 6630 + NF3 * 16_100 + rest
    unabated = (480 + 5) * 11_100 + (320 + 15) * 6630 + 40 * 16_100 + rest
    assert fab.tally.co2e_t == pytest.approx((gases + FLUID * 7910) / 1000)
    assert fab.tally.effective_dre == pytest.approx(1 - gases / unabated)
    assert fab.tally.provisional == ["Table I-11 stands in for the F2 factor of Table I-3"]


@pytest.mark.parametrize(("year", "edition"), [(2024, "before_2025"), (2025, "from_2025")])
def test_form_f_has_the_same_masses_each_with_a_trace(year, edition):
    fab = whole_fab(year, edition)
    totals = {total.cas: total.kg for total in fab.results.totals}
    assert totals["7783-54-2"] == pytest.approx(NF3)
    assert sum(totals.values()) == pytest.approx(sum(fab.kg.values()))
    for line in fab.results.lines:
        assert line.subject == "ghg"
        assert line.kg in [step.value for block in line.trace for step in block]


def test_the_calculator_of_the_worked_examples_is_declared():
    assert "fluorinated_gas" in catalog.methods()
