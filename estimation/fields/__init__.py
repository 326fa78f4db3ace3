"""Field declarations, shared by method inputs and inventory records.

A field turns what was typed into a *cell*, which is stored, and a cell into a value, which is used.
Forms, the API schema, import columns and the manual all derive from these declarations.
"""

from estimation.fields.base import NA, UNKNOWN, Cell, Cells, Field, clean_cells
from estimation.fields.codes import Cas, ControlCode, Reference, Scc, SubstanceName
from estimation.fields.compound import Keyed, Series, Table
from estimation.fields.measures import Amount, Density, Fraction, Number, Percent, Quantity, Range, Span, UnitName
from estimation.fields.plain import Choice, Date, Flag, PeriodField, Text

__all__ = [
    "NA",
    "UNKNOWN",
    "Amount",
    "Cas",
    "Cell",
    "Cells",
    "Choice",
    "ControlCode",
    "Date",
    "Density",
    "Field",
    "Flag",
    "Fraction",
    "Keyed",
    "Number",
    "Percent",
    "PeriodField",
    "Quantity",
    "Range",
    "Reference",
    "Scc",
    "Series",
    "Span",
    "SubstanceName",
    "Table",
    "Text",
    "UnitName",
    "clean_cells",
]
