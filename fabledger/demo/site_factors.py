"""Site factors and permit limits at the example fab, over two years. The figures are made up for the demo."""

import csv
from collections.abc import Mapping, Sequence

from estimation.fields import Cells
from estimation.snapshot import Snapshot, clean_snapshot
from fabledger.demo import Demo
from fabledger.demo.example import FOLDER, add_inventory
from inventory.models import Role
from inventory.records.snapshots import add_records
from inventory.spreadsheets.reader import read_inventory
from reporting.limits.services import carry_last_year
from reporting.models import Run

POSITION = 10
# By quarter, with the newer technology ramping up.
_WAFERS = {
    2024: {"N28": (5200, 5200, 5100, 5000), "N14": (0, 300, 600, 900)},
    2025: {"N28": (5000, 4800, 4700, 4500), "N14": (1200, 1700, 2200, 2700)},
}
_POUNDS_USED = {
    2024: {("ETCH-M", "CL2"): (560, 600, 640, 680), ("TRACK-1", "EL"): (66, 70, 72, 75), ("WIPE-1", "IPA"): (90,) * 4},
    2025: {("ETCH-M", "CL2"): (720, 790, 860, 930), ("TRACK-1", "EL"): (78, 80, 84, 88), ("WIPE-1", "IPA"): (95,) * 4},
}
# Each sheet as CSV. These sources have no other estimate, so nothing is counted twice.
_BOTH_YEARS = {
    "sources": """source,equipment_type,description,scc,location,units,stack
        ETCH-M,gaseous_operation,Plasma/Ion Etch Chambers,3-13-065-31,Bay 5,6,ST-2
        TRACK-1,coating_application,Photoresist Maskant Applicator Positive,3-13-065-05,Lithography,4,ST-1
        WIPE-1,solvent_station,Solvent Station Hoods,3-13-065-99,Wipe cleaning,1,""",
    "materials": """material,name,manufacturer
        EL,Ethyl lactate,unknown""",
    "components": """material,substance,cas,weight
        EL,Ethyl lactate,97-64-3,100""",
    "controls": """source,device,pollutant,efficiency,uptime
        ETCH-M,SC-1,Hydrogen chloride,69,100
        ETCH-M,SC-1,Chlorine,53,100
        TRACK-1,TO-1,VOC,97,100""",
    "technologies": """technology,description
        N28,28 nm logic
        N14,14 nm logic""",
    "wafer_use": """technology,precursor,use_per_wafer
        N28,Chlorine,0.11 lb
        N14,Chlorine,0.16 lb
        N28,Ethyl lactate,0.01183 lb
        N14,Ethyl lactate,0.0135 lb""",
    "tool_tests": """test,technology,precursor,tested,control_efficiency
        EL-N28,N28,Ethyl lactate,2023-10-17,97""",
    "tool_test_runs": """test,step,used,emitted
        EL-N28,Step 1,0.00091 lb,0.00023 lb
        EL-N28,Step 2,0.00728 lb,0.0016 lb
        EL-N28,Step 3,0.00091 lb,0.00018 lb
        EL-N28,Step 4,0.00091 lb,0.00018 lb
        EL-N28,Step 5,0.00182 lb,0.00036 lb""",
    "site_factors": """precursor,pollutant,use,technology,factor,includes_controls,test,rating,citation
        Chlorine,,,N28,0.72,no,,B,Tool test report of 2023
        Chlorine,,,N14,0.64,no,,B,Tool test report of 2023
        Chlorine,Hydrogen chloride,,N28,0.03,no,,B,Tool test report of 2023
        Chlorine,Hydrogen chloride,,N14,0.05,no,,C,Tool test report of 2023
        Ethyl lactate,,,N28,0.006467,yes,EL-N28,B,
        Ethyl lactate,,,N14,0.005,yes,,C,Tool test report of 2023
        Isopropyl alcohol,,bottled,,0.93,no,,C,Weighing of used wipes""",
    "material_uses": """material,source,use
        IPA,WIPE-1,bottled""",
    "limits": """limit,measure,pollutant,allowed,window,warning_level,condition
        VOC-CAP,total_voc,,4 tpy,rolling_4_quarters,80,Condition 4.A
        HAP-ALL,total_hap,,24 tpy,calendar_year,80,Condition 5.A
        HAP-ONE,single_hap,,9 tpy,rolling_4_quarters,80,Condition 5.B
        CL2-ETCH,pollutant,Chlorine,1400 lb,rolling_12_months,85,Condition 5.C""",
    "limit_sources": """limit,source
        CL2-ETCH,ETCH-1
        CL2-ETCH,ETCH-M""",
    "maximum_rates": """source,pollutant,rate,hours
        SOLV-1,VOC,0.25 lb/hr,
        SOLV-1,Toluene,0.02 lb/hr,
        SOLV-1,Methanol,0.03 lb/hr,
        SOLV-2,VOC,1.2 lb/hr,4000
        SOLV-2,Methanol,0.15 lb/hr,4000
        COAT-1,VOC,0.45 lb/hr,
        COAT-1,Xylenes,0.004 lb/hr,
        TRACK-1,VOC,0.001 lb/hr,
        WIPE-1,VOC,0.08 lb/hr,
        WET-1,Hydrogen fluoride,0.012 lb/hr,
        ETCH-1,Hydrogen fluoride,0.01 lb/hr,
        ETCH-1,Chlorine,0.045 lb/hr,
        ETCH-M,Chlorine,0.2 lb/hr,
        ETCH-M,Hydrogen chloride,0.012 lb/hr,""",
}
# A retest in May, which revises one factor from July.
_RETEST = {
    "tool_tests": """test,technology,precursor,pollutant,tested,control_efficiency
        HCL-N14,N14,Chlorine,Hydrogen chloride,2025-05-14,69""",
    "tool_test_runs": """test,step,run,used,concentration,flow,duration,wafers
        HCL-N14,Gate etch,1,0.1 lb,138 ppmvd,250 dscfm,10 min,5
        HCL-N14,Gate etch,2,0.1 lb,131 ppmvd,250 dscfm,10 min,5
        HCL-N14,Gate etch,3,0.1 lb,142 ppmvd,250 dscfm,10 min,5
        HCL-N14,Metal etch,1,0.06 lb,96 ppmvd,250 dscfm,8 min,5
        HCL-N14,Metal etch,2,0.06 lb,104 ppmvd,250 dscfm,8 min,5""",
    "site_factors": """
        precursor,pollutant,technology,factor,includes_controls,revision,effective_from,test,rating,approval
        Chlorine,Hydrogen chloride,N14,0.06414,no,2,2025-07-01,HCL-N14,B,Agency letter of 2025-06-20""",
}
_ALL_YEAR = {"hours_per_day": "24", "days_per_week": "7", "weeks_per_year": "50"}
_EVEN_SEASONS = dict.fromkeys(("dec_feb", "mar_may", "jun_aug", "sep_nov"), "25")


def load(demo: Demo) -> None:
    user, inventory = demo.users[Role.PREPARER], demo.inventories["example_fab"]
    example = read_inventory(FOLDER / "example_fab")
    whole = _with_site_factors(example.facility, example.records)
    added = {sheet: records[len(example.records.get(sheet, ())) :] for sheet, records in whole.records.items()}
    add_records(inventory=inventory, records=added, user=user, via="demo")

    usage = [row | {"period": row["period"].replace("2025", "2024")} for row in example.records["usage"]]
    earlier = _with_site_factors(example.facility | {"year": "2024"}, example.records | {"usage": usage})
    demo.inventories["example_fab_2024"] = add_inventory(demo, earlier)
    Run.objects.create(inventory=demo.inventories["example_fab_2024"], requested_by=user).perform_here()
    carry_last_year(inventory=inventory, user=user, via="demo")


def _with_site_factors(facility: Cells, example: Mapping[str, Sequence[Cells]]) -> Snapshot:
    year, records = int(facility["year"]), {sheet: list(rows) for sheet, rows in example.items()}
    for sheet, text in (*_BOTH_YEARS.items(), *(_RETEST.items() if year == 2025 else ())):
        shared = _ALL_YEAR | _EVEN_SEASONS if sheet == "sources" else {}
        records.setdefault(sheet, []).extend(
            row | shared for row in csv.DictReader(map(str.strip, text.strip().splitlines()))
        )
    records["production"] = [
        {"technology": technology, "period": f"{year}-Q{quarter}", "wafers": wafers}
        for technology, quarters in _WAFERS[year].items()
        for quarter, wafers in enumerate(quarters, start=1)
    ]
    records["usage"] += [
        {"source": source, "material": material, "period": f"{year}-Q{quarter}", "used": used}
        | {"unit": "lb", "method": "site_factor"}
        for (source, material), quarters in _POUNDS_USED[year].items()
        for quarter, used in enumerate(quarters, start=1)
    ]
    return clean_snapshot(facility, records)
