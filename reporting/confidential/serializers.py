"""The shapes of claims and of the public copy."""

from typing import Any

from rest_framework import serializers


def _figure(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


def _text() -> serializers.CharField:
    return serializers.CharField(allow_blank=True)


def _shape(name: str, /, **fields: Any) -> type[serializers.Serializer[Any]]:
    """Not a class statement, in which a field called `source` or `label` would hide the serializer's own."""
    return type(f"{name}Serializer", (serializers.Serializer,), fields)


_Decision = _shape(
    "ClaimDecision",
    rejects=serializers.BooleanField(help_text="False for the withdrawal of a rejection."),
    reason=_text(),
    user=serializers.EmailField(source="user.email"),
    at=serializers.DateTimeField(),
)
_CLAIM = {"material": _text(), "covers": _text(), "status": serializers.CharField(help_text="standing or rejected.")}
ClaimStateSerializer = _shape("ClaimState", **_CLAIM, justification=_text(), decisions=_Decision(many=True))
_Giveaway = _shape("Giveaway", code=_text(), record=serializers.CharField(help_text="The claim."), message=_text())
ConfidentialitySerializer = _shape(
    "Confidentiality", claims=ClaimStateSerializer(many=True), warnings=_Giveaway(many=True)
)

_Total = _shape(
    "PublicTotal",
    source=serializers.CharField(allow_null=True, allow_blank=True, help_text="Null for the facility."),
    **{name: _text() for name in ("pollutant", "cas", "medium", "techniques", "mark")},
    kg=_figure("After controls. Null where every line failed; it is never withheld."),
    **{name: _figure() for name in ("fugitive_kg", "kg_per_hour", "uncontrolled_kg")},
    **{
        name: serializers.BooleanField()
        for name in ("is_voc", "is_hap", "uncontrolled_is_withheld", "has_after_controls", "incomplete")
    },
)
_Step = _shape("PublicStep", **{name: _text() for name in ("kind", "label", "text", "unit", "source")}, value=_figure())
_Line = _shape(
    "PublicLine",
    **{
        name: _text()
        for name in ("source", "material", "period", "pollutant", "cas", "medium", "technique", "factor", "factor_unit")
    },
    kg=serializers.FloatField(),
    trace=_Step(many=True),
)
PublicCopySerializer = _shape(
    "PublicCopy",
    format=_text(),
    version=serializers.IntegerField(allow_null=True, help_text="Of the submission. Null for a preview."),
    facility=serializers.DictField(child=_text()),
    claims=_shape("PublicClaim", **_CLAIM)(many=True),
    totals=_Total(many=True),
    source_totals=_Total(many=True),
    records=serializers.DictField(child=serializers.ListField(child=serializers.DictField(child=_text()))),
    lines=_Line(many=True),
    lines_not_shown=serializers.IntegerField(),
)
