from reporting.printed.form_a import form_a
from reporting.printed.form_b import form_b
from reporting.printed.form_c import form_c
from reporting.printed.form_d import form_d
from reporting.printed.form_e import form_e
from reporting.printed.form_f import form_f, form_f_table
from reporting.printed.registry import PrintedForm

PRINTED_FORMS = (
    PrintedForm("a", "Form A: General information", form_a, 1, has_blank=True),
    PrintedForm("b", "Form B: Source information", form_b, 2, has_blank=True),
    PrintedForm("c", "Form C: Control device information", form_c, 3, has_blank=True),
    PrintedForm("d", "Form D: Stack information", form_d, 4, has_blank=True),
    PrintedForm("e", "Form E: Material data", form_e, 5, has_blank=True),
    PrintedForm("f", "Form F: Emission results", form_f, 6, needs_results=True, has_blank=True, table=form_f_table),
)
