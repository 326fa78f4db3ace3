import pytest

from tests.estimation.ghg.fabs import ATTESTED, MADE_UP_I16, SEMICONDUCTOR, Fab, abated, dre, ledger, loaded


def sf6(*dres, fab_cells=ATTESTED, **sheets):
    """200 kg leaves the tools (Table I-5), 0.8 of it abated at an uptime of 0.9."""
    return Fab(ledger("SF6", etch=1), fab_cells=fab_cells, ghg_dres=list(dres), **(abated("SF6") | sheets))


def after(removal, uptime=0.9):
    return {"SF6": pytest.approx(200 * (1 - 0.8 * removal * uptime))}


@pytest.mark.parametrize("lacking", list(ATTESTED))
def test_a_default_dre_is_zero_without_each_attestation(lacking):
    fab = sf6(dre("SF6", 0.5, basis="default"), fab_cells=ATTESTED | {lacking: ""})
    assert fab.kg == after(0)
    assert fab.found("warning") == {("ghg_dre_not_credited", lacking)}


@pytest.mark.parametrize(("tested", "removal"), [("19 %", 0), ("20 %", 0.5)])
def test_a_measured_dre_counts_from_a_fifth_of_the_systems(tested, removal):
    attested = {"maintenance_plan": "yes", "uptime_documented": "yes"}
    assert sf6(dre("SF6", 0.5, tested_share=tested), fab_cells=attested).kg == after(removal)


def test_a_default_dre_comes_from_table_i16_or_else_is_provisionally_zero():
    default = dre("SF6", "", basis="default")
    assert (sf6(default).kg, sf6(default).tally.marks) == (after(0), "provisional")
    with_table = sf6(default, **loaded({"I-16": MADE_UP_I16}))
    assert (with_table.kg, with_table.tally.marks) == (after(0.55), "")


def test_table_i16_has_rows_for_gases_and_for_classes():
    dres = [dre(gas, "", basis="default") for gas in ("C2F6", "CF4")]
    sheets = abated("C2F6") | loaded({"I-16": MADE_UP_I16})
    fab = Fab(ledger("C2F6", etch=1), fab_cells=ATTESTED | SEMICONDUCTOR, ghg_dres=dres, **sheets)
    assert fab.kg == pytest.approx({"C2F6": 800 * (1 - 0.72 * 0.52), "CF4": 210 * (1 - 0.72 * 0.71)})


def test_several_dres_are_weighted_by_tools_from_2025_only():
    dres = dre("SF6", 0.9, tools=3), dre("SF6", 0.5, tools=1)
    assert sf6(*dres).kg == after(0.8)
    assert sf6(*dres, year=2024, ghg_downtime=[]).kg == {"SF6": None}


def test_a_measured_dre_rules_out_a_default():
    assert sf6(dre("SF6", 0.3, tools=1), dre("SF6", 0.9, basis="default", tools=9)).found("error") == {
        ("line_failed", "basis")
    }


def test_a_byproduct_may_have_its_own_dre_and_fraction_for_each_input_gas():
    dres = [dre("CF4", 0.1), dre("CF4", 0.6, input_gas="C2F6", abated_fraction=0.5)]
    fab = Fab(ledger("C2F6", etch=1), fab_cells=ATTESTED, ghg_dres=dres, **abated("C2F6"))
    assert fab.kg == pytest.approx({"C2F6": 400, "CF4": 400 * (1 - 0.5 * 0.6 * 0.9)})


@pytest.mark.parametrize(
    ("system", "uptime"),
    [({}, 1 - 100 / 525_600), ({"installed": "2025-12-22"}, 1 - 100 / 14_400), ({"interlocked": "yes"}, 1)],
)
def test_operating_time_follows_the_days_installed(system, uptime):
    assert sf6(dre("SF6", 0.5), ghg_systems=[{"system": "A", "fab": "F"} | system]).kg == after(0.5, uptime)


@pytest.mark.parametrize(
    "sheets",
    [
        {"ghg_connections": []},
        {"ghg_processes": []},
        {"ghg_downtime": [{"system": "A", "date": "2025-03-15", "duration": 1001}]},
        {"ghg_downtime": [{"system": "A", "date": "2025-03-15", "duration": "unknown"}]},
    ],
)
def test_a_gap_in_the_abatement_records_fails_the_line(sheets):
    assert sf6(dre("SF6", 0.5), **sheets).kg == {"SF6": None}


def test_a_new_system_must_say_whether_it_burns_fuel():
    def fab(**system):
        sheets = abated("NF3", process="remote_plasma") | {"ghg_systems": [{"system": "A", "fab": "F"} | system]}
        return Fab(ledger("NF3", remote_plasma=1), **sheets)

    assert fab(installed="2025-02-01").found("error") == {("line_failed", "burns_fuel")}
    assert ("ghg_fuel_unknown", "burns_fuel") in fab().found("warning")
    assert fab(installed="2025-02-01", burns_fuel="no").errors == ""


def test_n2o_has_one_uptime_for_all_its_systems():
    sheets = abated("N2O", 1, "cvd")
    sheets["ghg_systems"].append({"system": "B", "fab": "F", "operating_time": 3000})
    sheets["ghg_connections"].append({"system": "B", "ledger": "N2O", "process": "other_n2o"})
    fab = Fab(ledger("N2O", cvd=1), fab_cells=ATTESTED, ghg_dres=[dre("N2O", 0.6, "all")], **sheets)
    assert fab.kg == pytest.approx({"N2O": 1000 * (1 - 0.6 * (1 - 100 / 4000))})


@pytest.mark.parametrize(
    ("system", "formed"),
    [
        ({}, 0.116 * 1000 * 0.25 * (1 / 4) * 0.9),
        ({"installed": "2024-12-31"}, None),
        ({"cf4_certified": "yes"}, None),
        ({"bought_before_2025": "yes"}, None),
    ],
)
def test_fluorine_forms_cf4_only_in_new_uncertified_burners(system, formed):
    sheets = abated("F2") | loaded({"I-4": "F2\nEtching\n1-Ui 0.25"})
    sheets["ghg_processes"][0]["tools"], sheets["ghg_connections"][0]["tools"] = 4, 1
    sheets["ghg_systems"][0] |= {"burns_fuel": "yes", "installed": "2025-01-01"} | system
    assert Fab(ledger("F2", etch=1), fab_cells=SEMICONDUCTOR, **sheets).kg == (
        {"CF4": pytest.approx(formed)} if formed else {}
    )


@pytest.mark.parametrize(
    ("sheet", "cells", "field"),
    [
        ("ghg_downtime", {"date": "2024-03-15"}, "date"),
        ("ghg_systems", {"installed": "2025-06-01", "removed": "2025-02-01"}, "removed"),
    ],
)
def test_dates_that_a_form_refuses_give_no_uptime_when_read_from_sheets(sheet, cells, field):
    sheets = abated("CF4")
    sheets[sheet][0] |= cells
    fab = Fab(ledger("CF4", etch=1), fab_cells=ATTESTED, ghg_dres=[dre("CF4", 0.9)], **sheets)
    assert fab.kg["CF4"] is None
    assert fab.found("error") == {("line_failed", field)}


def test_a_measured_dre_with_no_share_tested_is_credited_with_a_warning():
    fab = Fab(ledger("SF6", etch=1), fab_cells=ATTESTED, ghg_dres=[dre("SF6", 0.5, tested_share="")], **abated("SF6"))
    # 1,000 kg × 0.2 × (1 − 0.8 × 0.5 × 0.9)
    assert fab.kg["SF6"] == pytest.approx(128)
    assert ("ghg_share_tested_unknown", "tested_share") in fab.found("warning")


@pytest.mark.parametrize(
    ("system", "is_doubted"),
    [
        ({"operating_time": "8760"}, True),
        ({"operating_time": "8760 hr"}, False),
        ({"operating_time": "4000", "installed": "2025-12-28"}, False),
    ],
)
def test_an_operating_time_that_looks_like_hours_gets_a_warning(system, is_doubted):
    fab = sf6(dre("SF6", 0.5), ghg_systems=[{"system": "A", "fab": "F"} | system])
    assert (("ghg_operating_time_short", "operating_time") in fab.found("warning")) == is_doubted
