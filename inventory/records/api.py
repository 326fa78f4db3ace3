"""A route under each inventory for every kind of record."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from estimation.errors import InputError, InvalidInputsError
from estimation.fields import Field, Reference
from estimation.records.declaration import RecordType
from inventory.api.base import InventoryViewSet, body_of
from inventory.api.cells import cells_serializer, version_field
from inventory.panels import method_suggestions
from inventory.records import services
from inventory.records.editing import API
from inventory.records.listing import listing, search_records
from inventory.records.sorting import is_sortable, parse_order
from inventory.records.storage import Versioned, cell_path, model_of, records_of

_VERSION = OpenApiParameter("version", int, description="The version that you read. A record changed since gives 409.")
_ORDERING = OpenApiParameter(
    "ordering", str, description="A field to sort by, with - before it for descending order. Quantities go by size."
)


def with_cells(record: Versioned, **others: object) -> dict[str, Any]:
    return {"id": record.pk, "version": record.version, **others, **record.cells()}


def values_in(request: Request, kind: RecordType, *ignored: str) -> dict[str, object]:
    """The cells of a request. A PUT blanks those that it leaves out. What a GET gave may be sent back whole."""
    if request.method == "PUT" and not body_of(request).get("version"):
        message = "Send the version that you read, so that you cannot overwrite someone else's change unseen."
        raise InvalidInputsError({"version": [message]})
    blanks: dict[str, object] = dict.fromkeys(kind.by_name, "") if request.method == "PUT" else {}
    return blanks | {name: value for name, value in body_of(request).items() if name not in ("id", "version", *ignored)}


class RecordViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, InventoryViewSet):
    kind: RecordType

    def scope(self, queryset: Any) -> Any:
        return records_of(self.inventory.pk, self.kind)

    def present(self, instance: Any) -> Any:
        return with_cells(instance)

    def paginate_queryset(self, queryset: Any) -> Any:
        ordering = self.request.query_params.get("ordering", "")
        order = parse_order(self.kind, ordering)
        if ordering and not order:
            names = ", ".join(field.name for field in self.kind.fields if is_sortable(field))
            raise InvalidInputsError({"ordering": [f"Give one of {names}, with - before it for descending order."]})
        if order or self.request.query_params.get("search"):
            queryset = listing(queryset, self.kind, order, self.inventory)
        return super().paginate_queryset(queryset)

    def create(self, request: Request, inventory_id: int) -> Response:
        values = values_in(request, self.kind)
        return self.respond(
            services.add_record(inventory=self.inventory, kind=self.kind, values=values, user=self.user, via=API), 201
        )

    def update(self, request: Request, inventory_id: int, pk: int) -> Response:
        record = self.get_object()
        values, version = values_in(request, self.kind), body_of(request).get("version")
        return self.respond(
            services.change_record(record=record, values=values, version=version, user=self.user, via=API)
        )

    def partial_update(self, request: Request, inventory_id: int, pk: int) -> Response:
        return self.update(request, inventory_id, pk)

    @extend_schema(parameters=[_VERSION])
    def destroy(self, request: Request, inventory_id: int, pk: int) -> Response:
        version = request.query_params.get("version")
        services.delete_record(record=self.get_object(), version=version, user=self.user, via=API)
        return Response(status=204)


class KeyedViewSet(RecordViewSet):
    @extend_schema(request=inline_serializer("Duplicate", {"key": serializers.CharField(required=False)}))
    @action(detail=True, methods=["post"])
    def duplicate(self, request: Request, inventory_id: int, pk: int) -> Response:
        """Copy the record and all that it owns, under the ID `key` or the next free one."""
        key = body_of(request).get("key")
        return self.respond(services.duplicate_record(record=self.get_object(), key=key, user=self.user, via=API), 201)


class SuggestionSerializer(serializers.Serializer[Any]):
    method = serializers.CharField()
    reason = serializers.CharField()
    substances = serializers.ListField(child=serializers.CharField())


class SourceViewSet(KeyedViewSet):
    @extend_schema(responses=SuggestionSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=())
    def suggestions(self, request: Request, inventory_id: int, pk: int) -> Response:
        """The methods that EIIP Table 6.3-1 prefers for what this source uses."""
        return Response([one._asdict() | {"substances": names} for one, names in method_suggestions(self.get_object())])


def viewset_for(kind: RecordType) -> type[RecordViewSet]:
    model = model_of(kind.sheet)
    base = SourceViewSet if kind.sheet == "sources" else KeyedViewSet if kind.keyed else RecordViewSet
    serializer = cells_serializer(
        model.__name__, kind.fields, id=serializers.IntegerField(read_only=True), version=version_field()
    )
    attributes = {
        "__doc__": f"{kind.plural}. {kind.help}",
        "kind": kind,
        "queryset": model.objects.all(),
        "serializer_class": serializer,
        "filterset_class": _filters(kind),
    }
    viewset = type(f"{model.__name__}ViewSet", (base,), attributes)
    viewset = extend_schema_view(list=extend_schema(parameters=[_ORDERING]))(viewset)
    if kind.keyed:
        return extend_schema_view(duplicate=extend_schema(responses={201: serializer}))(viewset)
    return viewset


def _filters(kind: RecordType) -> type[django_filters.FilterSet]:
    """`search`, and an exact filter on each field that identifies a record, refers to another or is a choice."""

    def search(self: Any, records: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return search_records(records, kind, value, self.request.parser_context["view"].inventory.pk)

    filters: dict[str, Any] = {
        field.name: _CellFilter(field)
        for field in kind.fields
        if field.name in kind.identity or isinstance(field, Reference) or hasattr(field, "choices")
    }
    filters["search"] = django_filters.CharFilter(method="holding_words", label="Words to find in any field")
    filters["holding_words"] = search
    filters["Meta"] = type("Meta", (), {"model": model_of(kind.sheet), "fields": []})
    return type(f"{kind.sheet}Filters", (django_filters.FilterSet,), filters)


class _CellFilter(django_filters.CharFilter):
    """Reads the value as the field does, so that `Q2 2025` finds `2025-Q2`."""

    def __init__(self, declaration: Field) -> None:
        super().__init__(cell_path(declaration), "iexact", label=declaration.label)
        self.declaration = declaration

    def filter(self, records: QuerySet[Any], value: str) -> Any:
        context = self.parent.request.parser_context["view"].inventory.context
        try:
            cell = self.declaration.clean(value, context)
        except InputError as error:
            raise InvalidInputsError({self.declaration.name: [error.message]}) from None
        if cell and cell == self.declaration.default:
            return records.filter(**{f"{self.field_name}__in": (cell, "")})
        return super().filter(records, cell)
