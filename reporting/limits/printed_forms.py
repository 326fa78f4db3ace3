from reporting.limits.report import TITLE, run_report
from reporting.printed.registry import PrintedForm

PRINTED_FORMS = (PrintedForm("compliance", TITLE, run_report, 110, needs_results=True, is_often_empty=True),)
