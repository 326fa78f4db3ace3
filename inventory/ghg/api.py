"""Loading the rule's tables, and carrying stocks over from last year."""

from collections.abc import Sequence
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.fields import Field
from estimation.ghg.factors import TABLES, Factor
from estimation.ghg.rule import EDITIONS
from inventory.access import inventory_for, user_of
from inventory.api.base import ViewSet, validated
from inventory.api.protocol import ObjectParser
from inventory.ghg import tables
from inventory.ghg.models import SharedFactorSet
from inventory.ghg.stocks import carry_stocks
from inventory.records.editing import API

_PARSERS = [ObjectParser, MultiPartParser]


class GhgTableCellSerializer(serializers.Serializer[Factor]):
    process = serializers.CharField()
    gas = serializers.CharField()
    byproduct = serializers.CharField(help_text="Empty for the gas's own figure, such as 1 − U.")
    value = serializers.CharField(help_text="As printed, or NA.")


class GhgTableLoadSerializer(serializers.Serializer[Any]):
    table = serializers.ChoiceField(list(TABLES))
    citation = serializers.CharField()
    text = serializers.CharField(required=False, allow_blank=True, help_text=tables.TEXT.help)
    file = serializers.FileField(required=False, help_text="A spreadsheet, in place of the text.")
    preview = serializers.BooleanField(default=False, help_text="Read the table and load nothing.")


class GhgSharedTableLoadSerializer(GhgTableLoadSerializer):
    edition = serializers.ChoiceField(list(EDITIONS))


class GhgTableReadingSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(allow_null=True, help_text="Of the factor set. Null in a preview.")
    factors = GhgTableCellSerializer(many=True)
    skipped = serializers.ListField(child=serializers.CharField(), help_text="Lines that held no figures.")
    cautions = serializers.ListField(child=serializers.CharField())


_READ = {200: GhgTableReadingSerializer, 201: GhgTableReadingSerializer}


def _draft(
    request: Request, serializer: type[GhgTableLoadSerializer], fields: Sequence[Field]
) -> tuple[tables.Draft, bool]:
    given = validated(request, serializer)
    file, is_preview = given.pop("file", None), given.pop("preview")
    return tables.read_table(fields, given, file), is_preview


def _reading(draft: tables.Draft, pk: int | None) -> Response:
    return Response(GhgTableReadingSerializer({"id": pk, **draft.reading._asdict()}).data, status=201 if pk else 200)


class LoadTable(APIView):
    """Read one of Subpart I's tables into this inventory, in place of any earlier copy of it."""

    parser_classes = _PARSERS

    @extend_schema(request=GhgTableLoadSerializer, responses=_READ)
    def post(self, request: Request, inventory_id: int) -> Response:
        inventory = inventory_for(request, inventory_id)
        draft, is_preview = _draft(request, GhgTableLoadSerializer, tables.OWN_FIELDS)
        if is_preview:
            return _reading(draft, None)
        return _reading(draft, tables.load_draft(inventory=inventory, draft=draft, user=user_of(request), via=API).pk)


class AdoptTable(APIView):
    """Copy a table that an administrator has loaded into this inventory."""

    @extend_schema(
        operation_id="inventories_ghg_tables_adopt",
        request=None,
        responses={201: inline_serializer("GhgAdoptedTable", {"id": serializers.IntegerField()})},
    )
    def post(self, request: Request, inventory_id: int, shared_id: int) -> Response:
        inventory, shared = inventory_for(request, inventory_id), get_object_or_404(SharedFactorSet, pk=shared_id)
        loaded = tables.adopt(inventory=inventory, shared=shared, user=user_of(request), via=API)
        return Response({"id": loaded.pk}, status=201)


class CarryStocks(APIView):
    """Copy last year's closing stock into each ledger's and fluid's opening stock that is still blank."""

    @extend_schema(request=None, responses=inline_serializer("GhgCarried", {"changed": serializers.IntegerField()}))
    def post(self, request: Request, inventory_id: int) -> Response:
        inventory = inventory_for(request, inventory_id)
        return Response({"changed": carry_stocks(inventory=inventory, user=user_of(request), via=API)})


class GhgSharedTableSerializer(serializers.ModelSerializer[SharedFactorSet]):
    factors = GhgTableCellSerializer(many=True)

    class Meta:
        model = SharedFactorSet
        fields = ["id", "table", "edition", "citation", "loaded_at", "factors"]


class LibraryViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    """Subpart I tables that an administrator offers to every facility."""

    queryset = SharedFactorSet.objects.all()
    serializer_class = GhgSharedTableSerializer
    parser_classes = _PARSERS

    def scope(self, queryset: Any) -> Any:
        return queryset

    @extend_schema(request=GhgSharedTableLoadSerializer, responses=_READ)
    def create(self, request: Request) -> Response:
        tables.require_administrator(self.user)
        draft, is_preview = _draft(request, GhgSharedTableLoadSerializer, tables.SHARED_FIELDS)
        return _reading(draft, None if is_preview else tables.share(draft=draft, user=self.user).pk)

    def destroy(self, request: Request, pk: int) -> Response:
        tables.withdraw(shared=self.get_object(), user=self.user)
        return Response(status=204)
