from estimation.context import US
from reporting.ghg.report import ghg_report, ghg_table, why_uncertifiable
from reporting.printed.registry import PrintedForm

PRINTED_FORMS = (
    PrintedForm(
        "ghg",
        "Greenhouse gas report: 40 CFR Part 98 Subpart I",
        ghg_report,
        200,
        needs_results=True,
        is_often_empty=True,
        has_fixed_units=True,
        programmes=(US,),
        table=ghg_table,
        why_uncertifiable=why_uncertifiable,
    ),
)
