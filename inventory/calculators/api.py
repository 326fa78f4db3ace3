from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation import catalog
from estimation.calculator import answer
from estimation.context import CALCULATOR
from estimation.fields import Field, Table
from estimation.methods.declaration import Method
from inventory.api.base import body_of
from inventory.api.cells import cells_serializer, describe
from inventory.calculators.views import method_or_404


class StepSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(["input", "default", "equation", "control", "note", "warning"])
    label = serializers.CharField()  # type: ignore[assignment]
    text = serializers.CharField(allow_blank=True, help_text="The input as typed, the equation, or a note.")
    value = serializers.FloatField(allow_null=True)
    unit = serializers.CharField(allow_blank=True)
    source = serializers.CharField(allow_blank=True)  # type: ignore[assignment]


class OutputSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField()
    unit = serializers.CharField(allow_blank=True)
    label = serializers.CharField()  # type: ignore[assignment]


class AnswerSerializer(serializers.Serializer[Any]):
    outputs = serializers.DictField(child=OutputSerializer())
    steps = StepSerializer(many=True)


class MethodSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    citation = serializers.CharField()
    equations = serializers.ListField(child=serializers.CharField())
    inputs = serializers.ListField(child=serializers.DictField())
    outputs = serializers.ListField(child=serializers.DictField())
    example = serializers.DictField()
    is_estimate = serializers.BooleanField(help_text="Whether a source's estimate can use it.")


def _input(field: Field) -> dict[str, Any]:
    return {
        "name": field.name,
        "label": field.label,
        "description": describe(field),
        "required": field.required,
        "default": field.default,
        "default_source": field.default_source,
        "units": getattr(field, "units", ()),
        "unit_of_a_bare_number": field.unit_hint(CALCULATOR),
        "choices": list(getattr(field, "choices", ())),
        "columns": [_input(column) for column in field.columns] if isinstance(field, Table) else [],
    }


def _described(method: Method) -> dict[str, Any]:
    plain = {name: getattr(method, name) for name in ("id", "title", "summary", "citation", "equations", "example")}
    return plain | {
        "inputs": [_input(field) for field in method.inputs],
        "outputs": [{"name": output.name, "label": output.label, "unit": output.unit} for output in method.outputs],
        "is_estimate": method.as_estimate is not None,
    }


class MethodViewSet(viewsets.GenericViewSet[Any]):
    """The estimation methods, with their inputs and sources."""

    permission_classes = [AllowAny]
    serializer_class = MethodSerializer
    filter_backends = ()
    lookup_url_kwarg = "method"

    def list(self, request: Request) -> Response:
        methods: Any = [_described(method) for method in catalog.methods().values()]
        return self.get_paginated_response(self.paginate_queryset(methods))

    def retrieve(self, request: Request, method: str) -> Response:
        return Response(_described(method_or_404(method)))


def calculate_view(method: Method) -> type[APIView]:
    """A route of its own for each method, so that the schema can give its inputs."""
    name = method.id.title().replace("_", "")
    request_fields = {
        "inputs": cells_serializer(f"{name}Inputs", method.inputs)(),
        "units": serializers.DictField(child=serializers.CharField(), required=False, help_text="Wanted, by output."),
    }

    class Calculate(APIView):
        permission_classes = [AllowAny]

        @extend_schema(
            operation_id=f"calculate_{method.id}",
            summary=method.title,
            description=f"{method.summary} {method.citation}.",
            request=type(f"{name}CalculationSerializer", (serializers.Serializer,), request_fields),
            responses=AnswerSerializer,
            examples=[OpenApiExample("Example", {"inputs": dict(method.example)}, request_only=True)],
        )
        def post(self, request: Request) -> Response:
            reply = answer({**body_of(request), "method": method.id})
            return Response(reply, status=400 if "errors" in reply else 200)

    return Calculate
