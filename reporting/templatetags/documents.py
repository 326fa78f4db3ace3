"""A table's rows as HTML. A template's loops take several times as long over a page of Form F."""

from html import escape

from django import template
from django.utils.safestring import SafeString

from reporting.documents.blocks import Cell, Column, Table

register = template.Library()


@register.filter
def table_rows(table: Table) -> SafeString:
    width = len(table.columns)
    return SafeString(
        "\n".join(
            f'<tr class="subhead"><th colspan="{width}" scope="colgroup">{escape(row[0].text)}</th></tr>'
            if len(row) == 1 < width
            else f"<tr>{''.join([_cell(cell, column) for cell, column in zip(row, table.columns, strict=True)])}</tr>"
            for row in table.cells
        )
    )


def _cell(cell: Cell, column: Column) -> str:
    classes = "number" * column.numeric + " strong" * cell.strong + " alert" * cell.alert
    body = f'<a href="{escape(cell.link)}">{escape(cell.text)}</a>' if cell.link else escape(cell.text)
    detail = f"<small>{escape(cell.detail)}</small>" if cell.detail else ""
    return f'<td class="{classes}">{body}{detail}</td>'
