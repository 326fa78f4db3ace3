"""The audit workbook: the arithmetic of an estimate as live formulas."""
