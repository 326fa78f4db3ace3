"""The manual's page of methods, made from their declarations."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from estimation import catalog
from estimation.context import CALCULATOR
from estimation.fields import Field, Table
from estimation.methods.declaration import Method


def method_reference() -> str:
    lines = [
        "# Methods",
        "",
        "Made from the declarations by `fabledger methods > docs/methods.md`. Each method is a calculator page, an API",
        "route (`POST /api/v1/methods/ID/calculate/`) and `fabledger calc ID`. Any unit of the kind shown is taken.",
    ]
    for family, methods in groupby(catalog.methods().values(), key=lambda method: method.family):
        lines += ["", f"## {family}", *(line for method in methods for line in _described(method))]
    return "\n".join(lines) + "\n"


def _described(method: Method) -> Iterator[str]:
    use = " It can be a source's estimate." if method.as_estimate else ""
    yield from (
        "",
        f"### {method.title}: `{method.id}`",
        "",
        f"{method.summary}{use}",
        "",
        f"Source: {method.citation}.",
    )
    yield from (
        "",
        "```",
        *method.equations,
        "```",
        "",
        "| Input | Meaning | Unit or choices | Default |",
        "|---|---|---|---|",
    )
    yield from _input_rows(method.inputs)
    if method.outputs:
        outputs = (f"`{output.name}`" + (f" ({output.unit})" if output.unit else "") for output in method.outputs)
        yield from ("", f"Outputs: {', '.join(outputs)}.")


def _input_rows(fields: Iterable[Field], prefix: str = "") -> Iterator[str]:
    for field in fields:
        kinds = [*getattr(field, "units", ()), *(f"`{choice}`" for choice in getattr(field, "choices", ()))]
        default = f"{field.default} ({field.default_source})" if field.default_source else field.default
        cells = (
            f"`{prefix}{field.name}`",
            f"{field.label}. {field.help}".strip(),
            ", ".join(kinds) or field.unit_hint(CALCULATOR),
            "required" if field.required else default,
        )
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
        if isinstance(field, Table):
            yield from _input_rows(field.columns, f"{field.name}[].")
