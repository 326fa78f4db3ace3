"""The records of an inventory. Each kind is declared once and is one sheet, one table and one API route."""
