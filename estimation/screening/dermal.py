"""What stays on a worker's bare skin: the five models of Equation B-16, and the cases that get no figure."""

from estimation.errors import InputError, MissingInputError
from estimation.fields import Choice, Number, Quantity
from estimation.methods.declaration import Method, Output
from estimation.methods.worksheet import Worksheet
from estimation.screening.common import EXPOSURE_FAMILY, WEIGHT_PERCENT, assume, settled, telling_of_unused
from estimation.screening.tables import DERMAL_ACTIVITIES, DERMAL_MODELS, ESD, QUALITATIVE, DermalModel

HOTTEST_TOUCHED_C = 60
_CONTACT, _NO_FIGURE = "Contact", "Cases that get no figure (Table B-9)"
_EQUATION = "area × loading × wt% / 100 × events"


def dermal_mg_day(*, area_cm2: float, mg_cm2: float, fraction: float, events: float) -> float:
    """Equation B-16, and Equations 5-3 to 5-7 of the photoresist scenario."""
    return area_cm2 * mg_cm2 * fraction * events


def skin_loadings(sheet: Worksheet) -> dict[str, float]:
    """By end of the range, for a method with the inputs `loading_low` and `loading_high`."""
    loadings = {end: sheet[f"loading_{end}"] for end in ("low", "high")}
    if loadings["low"] > loadings["high"]:
        at_fault = "loading_low" if sheet.has("loading_low") else "loading_high"
        raise InputError("The low loading on the skin is above the high one. Give both, the lower first.", at_fault)
    return loadings


def _category(sheet: Worksheet) -> str | None:
    chosen: str | None = sheet.optional("category")
    acidity, temperature = sheet.optional("ph"), sheet.optional("temperature")
    if acidity is not None and not 2 <= acidity <= 12:
        return "corrosive"
    if temperature is not None and settled(temperature.to("degC")) > HOTTEST_TOUCHED_C:
        return "hot"
    for category, name, value in (("corrosive", "ph", acidity), ("hot", "temperature", temperature)):
        if chosen == category and value is not None:
            raise InputError(f"This does not fit the kind of material chosen: {QUALITATIVE[category].title}.", name)
    return chosen


def _model(sheet: Worksheet) -> DermalModel:
    if activity := sheet.optional("activity"):
        title, model = DERMAL_ACTIVITIES[activity]
        sheet.assume("model", model, f"{ESD}, Table B-8, {title.lower()}")
    if sheet.optional("model") is None:
        raise MissingInputError("Choose a model, or an activity that picks one.", "model")
    return DERMAL_MODELS[sheet["model"]]


def _expose(sheet: Worksheet, loadings: dict[str, float]) -> None:
    for end, loading in loadings.items():
        exposure = dermal_mg_day(
            area_cm2=sheet["area"], mg_cm2=loading, fraction=sheet["weight_percent"] / 100, events=sheet["events"]
        )
        sheet.output(f"exposure_{end}", _EQUATION, exposure)


def _measured_solid(sheet: Worksheet) -> None:
    _expose(sheet, skin_loadings(sheet) if sheet.is_filled("loading_low") else {"high": sheet["loading_high"]})


def _calculate(sheet: Worksheet) -> None:
    category = _category(sheet)
    is_measured = any(sheet.is_filled(name) for name in ("area", "loading_low", "loading_high"))
    if category == "dry_coating" and is_measured:
        _measured_solid(sheet)
    elif category:
        title, assessment = QUALITATIVE[category]
        sheet.warn(f"{title}: Table B-9 gives no figure, and rates the dermal exposure {assessment}.")
    elif (model := _model(sheet)).most_mg is None:
        defaults = (
            ("area", model.area_cm2, "cm2"),
            ("loading_low", model.low_mg_cm2, "mg/cm2"),
            ("loading_high", model.high_mg_cm2, "mg/cm2"),
        )
        for name, value, unit in defaults:
            assert value is not None
            assume(sheet, name, value, unit, "Table B-8")
        _expose(sheet, skin_loadings(sheet))
    elif is_measured:
        _measured_solid(sheet)
    else:
        contact = sheet.step("Solid on the skin", "less than", model.most_mg, "mg", f"{ESD}, Table B-8")
        exposure = contact * sheet["weight_percent"] / 100 * sheet["events"]
        sheet.output("exposure_high", "solid on the skin × wt% / 100 × events", exposure)
        sheet.note("For a solid the table gives only an upper bound, so there is no low figure.")


def _loading(end: str, defaults: str) -> Quantity:
    return Quantity(
        f"loading_{end}",
        f"Loading on the skin, {end}",
        ("mg/cm2",),
        bare="mg/cm2",
        default_source=f"{defaults} (Table B-8)",
        group=_CONTACT,
    )


METHODS = (
    Method(
        "dermal",
        "Contact with the skin",
        summary="What stays on a worker's hands, with no gloves, by any of the five models for liquids and solids.",
        citation=f"{ESD}, Equation B-16",
        equations=(f"exposure = {_EQUATION}",),
        inputs=(
            Choice("activity", "Activity", {name: title for name, (title, _) in DERMAL_ACTIVITIES.items()}),
            Choice(
                "model",
                "Model",
                {name: model.title for name, model in DERMAL_MODELS.items()},
                help="Blank follows the activity.",
            ),
            WEIGHT_PERCENT,
            Quantity(
                "area",
                "Area of skin",
                ("cm2",),
                bare="cm2",
                positive=True,
                default_source="420 for one hand in a liquid, 840 for two (Table B-8)",
                group=_CONTACT,
            ),
            _loading("low", "0.7 for touching a liquid, 1.3 for immersion"),
            _loading("high", "2.1 for touching a liquid, 10.3 for immersion"),
            Number(
                "events",
                "Contacts a day",
                positive=True,
                default="1",
                default_source=f"{ESD}, Equation B-16",
                group=_CONTACT,
            ),
            Choice(
                "category", "Kind of material", {name: one.title for name, one in QUALITATIVE.items()}, group=_NO_FIGURE
            ),
            Number("ph", "pH", minimum=-2, maximum=16, group=_NO_FIGURE),
            Quantity(
                "temperature", "Temperature of the material", ("degC",), minimum=None, example="25 °C", group=_NO_FIGURE
            ),
        ),
        outputs=(
            Output("exposure_low", "On one worker's skin, low", "mg/day"),
            Output("exposure_high", "On one worker's skin, high", "mg/day"),
        ),
        calculate=telling_of_unused(_calculate),
        example={"activity": "connecting_line", "weight_percent": "15"},
        family=EXPOSURE_FAMILY,
        position=423,
    ),
)
