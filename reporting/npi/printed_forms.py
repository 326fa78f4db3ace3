from estimation.context import AUSTRALIA
from reporting.closure.document import closure, closure_table
from reporting.npi.report import npi_report, npi_table, why_uncertifiable
from reporting.printed.registry import PrintedForm

PRINTED_FORMS = (
    PrintedForm(
        "npi",
        "NPI report",
        npi_report,
        300,
        needs_results=True,
        has_fixed_units=True,
        programmes=(AUSTRALIA,),
        table=npi_table,
        why_uncertifiable=why_uncertifiable,
    ),
    PrintedForm("closure", "Closure: where each substance went", closure, 301, needs_results=True, table=closure_table),
)
