"""The manual's page of methods, made from their declarations."""

from collections.abc import Iterable, Iterator

from estimation import catalog
from estimation.context import CALCULATOR
from estimation.fields import Field, Table
from estimation.lists import grouped
from estimation.methods.declaration import Method


def method_reference() -> str:
    lines = [
        "# Methods",
        "",
        "Made from the declarations by `fabledger methods > docs/methods.md`. Each method is a calculator page, an API",
        "route (`POST /api/v1/methods/ID/calculate/`) and `fabledger calc ID`. Any unit of the kind shown is taken.",
        "[publications.md](publications.md) finds a method by its equation's number.",
        "",
        "| Family | Methods |",
        "|---|---|",
    ]
    families = grouped(catalog.methods().values(), lambda method: method.family)
    lines += [f"| {family} | {', '.join(map(_link, methods))} |" for family, methods in families.items()]
    for family, methods in families.items():
        lines += ["", f"## {family}", *(line for method in methods for line in _described(method))]
    return "\n".join(lines) + "\n"


def _link(method: Method) -> str:
    return f"[`{method.id}`](#{method.id})"


def _described(method: Method) -> Iterator[str]:
    use = " It can be a source's estimate." if method.as_estimate else ""
    yield from ("", f"### `{method.id}`", "", f"**{method.title}.** {method.summary}{use}")
    yield from ("", f"Source: {method.citation}.", "", "```", *method.equations, "```")
    yield from ("", "| Input | Meaning | Unit or choices | Default |", "|---|---|---|---|")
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
