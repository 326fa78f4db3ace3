from estimation.context import US
from reporting.dars.report import dars_report
from reporting.printed.registry import PrintedForm

PRINTED_FORMS = (
    PrintedForm("dars", "Data quality: DARS scores", dars_report, 80, needs_results=True, programmes=(US,)),
)
