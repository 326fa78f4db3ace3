"""For each check, a change to the sound plant that trips it and a like one that does not."""

from tests.estimation.checks.case_makers import (
    Case,
    E,
    W,
    amounts,
    at_tested_rate,
    by_quarter,
    cell,
    device,
    entered_now,
    factor,
    outlet_test,
    pair,
    recorded,
    seasons,
    stack_test,
    used_now,
    with_sccs,
)
from tests.estimation.helpers import by_method, control, entered, use
from tests.sound_plant import SECOND_SOURCE, STACK

FACILITY = [
    cell("facility", "facility_detail_missing", E, "county", "", "Maricopa County"),
    cell("facility", "facility_detail_missing", W, "naics", "unknown", "334413"),
    cell("facility", "coordinates_missing", W, "longitude", "", -111.9),
    cell("facility", "coordinates_out_of_range", E, "latitude", 12.9, 13),
    cell("facility", "coordinates_out_of_range", E, "latitude", 71.6, 71.5),
    cell("facility", "coordinates_out_of_range", E, "longitude", 111.9, 144.8),
    cell("facility", "coordinates_out_of_range", E, "longitude", -63.9, -64),
    cell("facility", "state_unknown", E, "state", "ZZ", "arizona"),
    cell("facility", "county_unknown", E, "county", "Maricopa", "Doña Ana County", state="NM"),
    cell("facility", "county_unknown", E, "county", "06085", "04013"),
    cell("facility", "county_unknown", W, "county", "04999", "04013"),
    cell("facility", "county_retired", E, "county", "Dade", "Miami-Dade", state="FL"),
    cell("facility", "naics_retired", E, "naics", "334411", "334419"),
    cell("facility", "zip_code_invalid", E, "postal_code", "8522", "85226-1234"),
    cell("facility", "phone_invalid", E, "contact_phone", "555-0100", "+1 (480) 555-0100 ext. 12"),
    Case("contact_missing", E, "facility.contact_name", {"facility": {"contact_email": "unknown"}}, {}),
    Case("old_report_year", W, "facility.year", {"year": 2024}, {"year": 2025}),
    cell("facility", "export_identifier_missing", W, "agency_code", "", "AIR"),
    cell("facility", "export_identifier_unusable", W, "agency_facility_id", "1" * 21, "1" * 20),
]

STACKS = [
    cell("stack", "stack_detail_missing", E, "height", "", 60),
    cell("stack", "stack_detail_missing", W, "temperature", "unknown", 68),
    Case(
        "stack_detail_missing",
        E,
        "stacks.velocity",
        {"stack": {"velocity": ""}},
        {"stack": {"velocity": "", "flow": "30 acfs"}},
    ),
    cell("stack", "stack_out_of_range", E, "height", 1301, "396.24 m"),
    cell("stack", "stack_out_of_range", E, "height", 0.9, 1, diameter=6),
    cell("stack", "stack_out_of_range", E, "diameter", "301 ft", "300 ft"),
    cell("stack", "stack_out_of_range", E, "temperature", -31, -30),
    cell("stack", "stack_out_of_range", E, "temperature", 4001, 4000),
    cell("stack", "stack_out_of_range", E, "velocity", "90001 ft/min", "90000 ft/min"),
    cell("stack", "stack_out_of_range", E, "velocity", 0, 0.001),
    cell("stack", "stack_out_of_range", E, "flow", "200001 acfs", "12000000 acfm", diameter="20 ft", velocity=""),
    # 1,500 ft/s through π ft² is 4,712.4 ft³/s.
    cell("stack", "stack_out_of_range", E, "flow", "4713 acfs", "4712 acfs", velocity=""),
    cell("stack", "stack_wider_than_tall", W, "diameter", "60 ft", "59 ft"),
    # 5 % either side of 31.416 is 29.845 and 32.987.
    cell("stack", "stack_flow_mismatch", E, "flow", "33 acfs", "32.9 acfs"),
    cell("stack", "stack_flow_mismatch", E, "flow", "29.8 acfs", "29.9 acfs"),
    # At 300 °F, 31.416 × 3,600 × 527.67 / 759.67 = 78,558 dscf/hr. Uncorrected it would be 113,097.
    cell("stack", "stack_flow_mismatch", E, "flow", 113_097, 78_558, temperature=300, moisture=0),
    # With 15 % moisture, 113,097 × 0.85 = 96,133 dscf/hr.
    cell("stack", "stack_flow_mismatch", E, "flow", 113_097, 96_133, moisture=15),
    pair(
        "stack_flow_mismatch", E, "stacks.flow", lambda wet: {"stack": {"flow": 96_133, "moisture": wet}}, 0, "unknown"
    ),
    # Unknown moisture allows down to 113,097 × 0.95 × 0.8 = 85,954, and nothing more upward than 118,752.
    cell("stack", "stack_flow_mismatch", E, "flow", 85_900, 86_000),
    cell("stack", "stack_flow_mismatch", E, "flow", 118_800, 118_700),
    # A standard flow holds its moisture already.
    cell("stack", "stack_flow_mismatch", E, "flow", "96133 scf/hr", "113097 scf/hr"),
    pair(
        "stack_unused",
        E,
        "stacks.",
        lambda vents: {"stacks": [STACK | {"stack": "ST2"}], "vents": vents},
        [],
        [{"source": "S", "stack": "ST2", "share": 40}],
    ),
]

SCHEDULES = [
    cell("source", "schedule_missing", E, "days_per_week", "", 7),
    cell("source", "schedule_out_of_range", E, "hours_per_day", 0.01, 0.011),
    cell("source", "schedule_out_of_range", E, "weeks_per_year", 0.9, 52.14),
    cell("source", "schedule_out_of_range", E, "hours_per_day", 0.9, 1, days_per_week=1, weeks_per_year=1),
    cell("source", "seasons_missing", E, "mar_may", "", 25),
    cell("source", "seasons_missing", W, "mar_may", "unknown", 25),
    cell("source", "percent_like_fraction", W, "capture", 1, "1 %"),
    pair("percent_like_fraction", W, "controls.efficiency", lambda one: {"controls": [control(one)]}, 0.95, "0.95 %"),
    pair("percent_like_fraction", W, "controls.uptime", lambda one: {"controls": [control(90, uptime=one)]}, 0.9, 0),
    pair(
        "percent_like_fraction",
        W,
        "estimates.inputs.control_efficiency",
        lambda one: {"estimates": [by_method("water_balance", {"control_efficiency": one}, "Methanol")]},
        0.95,
        "unknown",
    ),
    Case(
        "usage_missing_for_period",
        W,
        "usage.period",
        {"usage": by_quarter(1000, None, None, 1000)},
        {"usage": by_quarter(1000, 0, 0, 1000)},
    ),
    cell("source", "seasons_not_100", E, "dec_feb", 24.4, 24.5),
    cell("source", "seasons_not_100", E, "dec_feb", 25.6, 25.5),
    *(
        Case(
            "too_few_seasons",
            E,
            "sources.weeks_per_year",
            seasons(*shares, weeks_per_year=weeks + 1),
            seasons(*shares, weeks_per_year=weeks),
        )
        for weeks, shares in ((13, (0, 100, 0, 0)), (26, (0, 50, 50, 0)), (39, (0, 40, 30, 30)))
    ),
    cell("source", "dates_out_of_order", E, "modified", "2009-12-31", "2010-01-01", installed="2010-01-01"),
    cell("source", "date_out_of_range", E, "installed", "2051-01-01", "2050-12-31"),
    pair(
        "hours_above_schedule",
        W,
        "estimates.inputs.hours",
        lambda hours: {
            "estimates": [by_method("direct", {"emissions": "1 lb/hr", "justification": "x", "hours": hours}, "CO")]
        },
        8760,
        8400,
    ),
]

CODES = [
    Case(
        "scc_missing",
        E,
        "sources.scc",
        {"source": {"scc": ""}},
        {"source": {"scc": ""}, "usage": [use(scc="31306501")]},
    ),
    cell("source", "scc_unknown", W, "scc", "99999999", "3-13-065-99"),
    pair(
        "scc_unknown", E, "usage.scc", lambda scc: {"usage": [use(scc=scc)], **with_sccs(complete=True)}, "31306599", ""
    ),
    pair("scc_retired", E, "sources.scc", with_sccs, 2024, 2025),
    pair("scc_retiring", W, "sources.scc", with_sccs, 2025, None),
    pair("control_code_unknown", E, "devices.code", lambda code: device(code=code), "9999", "099"),
    pair("control_code_retired", W, "devices.code", lambda code: device(code=code), "1", "141"),
    pair("control_code_retired", E, "devices.code", lambda code: device(code=code), "0", "141"),
]

CONTRADICTIONS = [
    pair("components_over_100", E, "materials.", lambda share: {"holds": {"Toluene": 60, "Methanol": share}}, 41, 40),
    pair(
        "components_over_100",
        E,
        "materials.",
        lambda share: {"holds": {"Toluene": 60, "Methanol": share}, "usage": []},
        41,
        40,
    ),
    *(
        pair(
            "stage_over_100",
            E,
            "controls.flow",
            lambda flow, usage=usage: {
                "controls": [control(90, flow=60), control(90, device="B", flow=flow)],
                "usage": usage,
            },
            41,
            40,
        )
        for usage in ([use()], [], [use(role="comparison")])
    ),
    pair(
        "controls_unusable",
        E,
        "controls.stage",
        lambda stage: {"controls": [control(90), control(80, "Toluene", stage=stage)]},
        2,
        1,
    ),
    pair("negative_net", E, "usage.used", lambda waste: {"usage": [use(reclaimed=600, to_waste=waste)]}, 401, 400),
    pair("negative_net", E, "usage.used", lambda waste: recorded(use(to_waste=waste)), 1001, 1000),
    pair(
        "negative_net",
        E,
        "usage.used",
        lambda waste: recorded(use(to_waste=waste), material={"density": "8 lb/gal"}),
        "126 gal",
        "125 gal",
    ),
    pair(
        "overlapping_periods",
        E,
        "usage.period",
        lambda month: {"usage": [use(period="2025-Q1"), use(period=month)]},
        "2025-03",
        "2025-04",
    ),
    pair(
        "overlapping_periods",
        E,
        "usage.period",
        lambda role: recorded(use(period="2025-Q1", role=role), use()),
        "counted",
        "separate",
    ),
    pair(
        "overlapping_periods",
        E,
        "estimates.period",
        lambda period: {"estimates": [entered("1 lb", "CO", period="2025-01"), entered("1 lb", "CO", period=period)]},
        "2025",
        "2025-Q2",
    ),
    pair("double_counted", E, "usage.role", lambda role: {"usage": [use(), use(role=role)]}, "counted", "comparison"),
    pair("double_counted", E, "usage.role", lambda role: recorded(use(), use(role=role)), "counted", "separate"),
]

METHODS = [
    pair(
        "species_above_voc", W, "materials.voc_content", lambda voc: {"material": {"voc_content": voc}}, "90 %", "100 %"
    ),
    pair(
        "usage_without_estimate", W, "usage.method", lambda more: recorded(use(), estimates=more), [], [entered("5 lb")]
    ),
    pair(
        "usage_without_estimate",
        W,
        "usage.method",
        lambda name: recorded(use(), estimates=[entered("5 lb", name)]),
        "Methanol",
        "VOC",
    ),
    pair(
        "usage_without_estimate",
        W,
        "usage.method",
        lambda period: recorded(use(), estimates=[entered("5 lb", period=period)]),
        "2025-Q1",
        "2025",
    ),
    pair(
        "usage_without_estimate",
        W,
        "usage.method",
        lambda name: recorded(use(), holds={name: 100}),
        "Chlorine",
        "Nitrogen",
    ),
    pair(
        "usage_without_estimate",
        W,
        "usage.method",
        lambda more: recorded(use(), holds={"Chlorine": 100}, estimates=more),
        [],
        [stack_test("HCl")],
    ),
    pair("source_without_emissions", W, "sources.", lambda usage: {"usage": usage}, [], [use(0)]),
    pair(
        "control_matches_nothing",
        W,
        "controls.pollutant",
        lambda name: {"controls": [control(90, name)]},
        "Methanol",
        "Toluene",
    ),
    pair(
        "control_matches_nothing",
        W,
        "controls.pollutant",
        lambda name: {"controls": [control(90)], "holds": {name: 100}},
        "Ammonia",
        "Methanol",
    ),
    Case("device_unused", W, "devices.", {"devices": [{"device": "A"}]}, device()),
    pair("outlet_test_on_shared_device", W, "estimates.after_controls", outlet_test, "A", "B"),
    pair(
        "method_not_preferred",
        W,
        "estimates.method",
        lambda one: {"estimates": [one]},
        factor("1 wafers/hr"),
        stack_test(),
    ),
    pair(
        "method_not_preferred",
        W,
        "estimates.method",
        lambda role: {"estimates": [stack_test("Methanol", role=role)]},
        "counted",
        "comparison",
    ),
    pair("balance_on_reacting_acid", W, "usage.method", lambda name: {"holds": {name: 100}}, "HF", "Methanol"),
    pair("factor_far_from_tested_rate", W, "estimates.inputs.activity", at_tested_rate, "10 wafers/hr", "51 wafers/hr"),
    # In 8,400 hours, 1,680,000 wafers is 200 an hour.
    pair(
        "factor_far_from_tested_rate",
        W,
        "estimates.inputs.activity",
        at_tested_rate,
        "1680000 wafers",
        "1600000 wafers",
    ),
    Case(
        "tested_rate_unused",
        W,
        "tested_rates.rate",
        at_tested_rate("1 wafers/hr") | {"tested_rates": [{"source": "S", "rate": "5 gal/hr"}]},
        at_tested_rate("1 wafers/hr"),
    ),
    pair(
        "dars_adjustment_unused",
        W,
        "dars_adjustments.source",
        lambda technique: {"dars_adjustments": [{"technique": technique, "spatial_factor": 0.5, "reason": "Why"}]},
        "Source test",
        "Material balance",
    ),
]

TOTALS = [
    pair("zero_emissions", W, "usage.used", lambda row: {"usage": [row]}, use(reclaimed=1000), use(0)),
    pair("part_above_whole", E, "estimates.pollutant", lambda fine: amounts(pm10=10, pm25=fine), 11, 10),
    pair("part_above_whole", E, "estimates.pollutant", lambda part: amounts(pm10=10, condensable=part), 11, 10),
    pair("part_above_whole", E, "estimates.pollutant", lambda hf: amounts(fluorides=10, hf=hf), 11, 10),
    # A ton is 2,000 lb.
    pair(
        "pm_parts_do_not_add_up",
        E,
        "estimates.pollutant",
        lambda lb: amounts(pm10=lb, filterable=500, condensable=500),
        3001,
        2999,
    ),
    pair(
        "pm25_efficiency_above_pm10",
        E,
        "controls.efficiency",
        lambda fine: {"controls": [control(90, "PM10"), control(fine, "PM2.5")]},
        91,
        90,
    ),
]

LAST_YEAR = [
    pair("changed_from_last_year", W, "sources.", used_now, 1200, 1199),
    pair("changed_from_last_year", W, "sources.", used_now, 800, 801),
    pair("usage_changed_from_last_year", W, "usage.used", used_now, 1200, 1199),
    # 454 kg is 1,001 lb, and 545 kg is 1,202 lb.
    pair("usage_changed_from_last_year", W, "usage.used", lambda kg: used_now(kg, "kg"), 545, 454),
    pair("unit_changed", W, "usage.unit", lambda unit: used_now(1000, unit), "kg", "pounds"),
    pair("same_as_last_year", W, "sources.", used_now, 1000, 1001),
    pair("thousand_times_last_year", W, "usage.used", used_now, 1_100_000, 100_000),
    pair("thousand_times_last_year", W, "usage.used", used_now, 0.9, 10),
    pair("thousand_times_last_year", W, "sources.", entered_now, 900_000, 100_000),
    pair(
        "scc_changed", W, "sources.scc", lambda scc: {"last_year": {"source": {"scc": scc}}}, "31306599", "3-13-065-01"
    ),
    pair(
        "source_gone",
        W,
        "facility.",
        lambda lb: {"last_year": {"sources": [SECOND_SOURCE], "usage": [use(), use(lb, source="T")]}},
        5,
        0,
    ),
]

CASES = [*FACILITY, *STACKS, *SCHEDULES, *CODES, *CONTRADICTIONS, *METHODS, *TOTALS, *LAST_YEAR]
