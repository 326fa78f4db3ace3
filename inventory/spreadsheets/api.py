"""Imports, exports, templates and remembered purchasing mappings."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import facility_for, inventory_for
from inventory.api.base import JOB_FIELDS, InventoryViewSet, ViewSet, validated
from inventory.api.protocol import AnyAccept, ObjectParser
from inventory.models import EDITORS
from inventory.spreadsheets import exports, services
from inventory.spreadsheets.answers import sheet_choices
from inventory.spreadsheets.layout import all_kinds
from inventory.spreadsheets.models import Import, Preview, PurchaseMapping
from inventory.spreadsheets.options import DATE_ORDERS, DECIMAL_MARKS, ENCODINGS
from inventory.spreadsheets.purchasing import PERIODS, ROLES
from inventory.spreadsheets.report import MOST_LISTED
from inventory.spreadsheets.writer import INVENTORY_FORMATS, SHEET_FORMATS

Plain = serializers.Serializer[Any]


def _text(help_text: str | None = None) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, help_text=help_text)


def _choice(choices: Any, help_text: str | None = None) -> serializers.ChoiceField:
    return serializers.ChoiceField(list(choices), required=False, allow_blank=True, help_text=help_text)


def _named(name: str, **declared: Any) -> type[Plain]:
    """A serializer whose fields may bear names that a class body cannot use, such as `errors` and `source`."""
    return type(f"{name}Serializer", (serializers.Serializer,), declared)


PartSerializer = _named(
    "PurchasedPart",
    material=_text("A material code."),
    size=_text("The contents of one package, as in 55 gal."),
    source=_text("The source that uses it, whatever the line says."),
    skip=serializers.BooleanField(required=False, help_text="Leave its lines out."),
)
MapSerializer = _named(
    "PurchaseMap",
    columns=_named("PurchaseColumns", **{role: _text(title) for role, (title, _) in ROLES.items()})(),
    parts=serializers.DictField(child=PartSerializer(), required=False, help_text="By part number."),
    places=serializers.DictField(child=_text(), required=False, help_text="A source for each value of its column."),
    source=_text("For the lines that name none."),
    unit=_text("For the lines that name none."),
    period=_choice(PERIODS, "What the lines add up into. Blank is month."),
)


@extend_schema_field(MapSerializer)
class _MapField(serializers.JSONField):
    """An object in JSON, or its JSON text in a multipart form. The service checks what is in it."""

    def to_internal_value(self, data: Any) -> Any:
        value = super().to_internal_value(data)
        if not isinstance(value, dict):
            raise serializers.ValidationError("Give a JSON object.")
        return value


@extend_schema_field({"type": "object", "additionalProperties": {"type": "string"}})
class _UnitsField(serializers.JSONField):
    pass


class ImportOptionsSerializer(Plain):
    sheet = _choice(sheet_choices(), "Blank goes by the names and headers in the file.")
    decimal = _choice(DECIMAL_MARKS, "For numbers such as 1,234.")
    dates = _choice(DATE_ORDERS, "For dates such as 03/04/2025.")
    encoding = _choice(ENCODINGS, "For a CSV file that is neither Unicode nor Windows-1252.")
    units = _UnitsField(required=False, help_text='What ambiguous units mean, as in {"mt": "tonne"}.')


class ImportAnswersSerializer(ImportOptionsSerializer):
    mapping = _MapField(required=False, help_text="For a purchasing export. A remembered one is used otherwise.")


class ImportUploadSerializer(ImportAnswersSerializer):
    file = serializers.ListField(
        child=serializers.FileField(), required=False, help_text="A workbook, zip or snapshot, or CSV files."
    )
    text = serializers.CharField(required=False, trim_whitespace=False, help_text="Pasted rows, in place of a file.")


class NewInventoryUploadSerializer(ImportUploadSerializer):
    facility = serializers.IntegerField(required=False, help_text="Leave it out to make a new facility too.")


IssueSerializer = _named(
    "ImportIssue",
    **{name: serializers.CharField() for name in ("level", "sheet", "column", "value", "message")},
    row=serializers.IntegerField(help_text="As the spreadsheet numbers it, or 0."),
    question=serializers.CharField(help_text="The answer that settles it: an option, `unit:mt` or `mapping`."),
)
RecordSerializer = _named(
    "ImportRecord",
    row=serializers.IntegerField(),
    label=serializers.CharField(),
    is_new=serializers.BooleanField(),
    cells=_named("ImportCell", **{name: serializers.CharField() for name in ("column", "before", "after")})(many=True),
)
OutcomeSerializer = _named(
    "ImportOutcome",
    error_count=serializers.IntegerField(),
    errors=IssueSerializer(many=True),
    notices=IssueSerializer(many=True),
    questions=serializers.ListField(child=serializers.CharField()),
    sheets=_named(
        "ImportSheet",
        **{name: serializers.CharField() for name in ("sheet", "title")},
        **{name: serializers.IntegerField() for name in ("added", "changed", "unchanged", "not_in_file")},
        records=RecordSerializer(many=True, help_text=f"The first {MOST_LISTED} that are changed or added."),
    )(many=True),
    purchases=_named(
        "Purchases",
        mapping=MapSerializer(),
        is_mapped=serializers.BooleanField(help_text="False where the mapping is only a guess at the columns."),
        headers=serializers.ListField(child=serializers.CharField()),
        parts=serializers.DictField(child=serializers.CharField(), help_text="Descriptions, by part number."),
        places=serializers.ListField(child=serializers.CharField()),
    )(allow_null=True),
)


class ImportSerializer(serializers.ModelSerializer[Import]):
    class Meta:
        model = Import
        fields = [*JOB_FIELDS, "inventory"]


class ImportPreviewSerializer(serializers.ModelSerializer[Preview]):
    name = serializers.CharField(source="upload.name")
    inventory = serializers.IntegerField(source="upload.inventory_id", allow_null=True)
    options = ImportOptionsSerializer()
    outcome = serializers.SerializerMethodField(help_text="Null until the status is done.")
    applied = ImportSerializer(source="latest_import", allow_null=True, help_text="Null until it is applied.")

    class Meta:
        model = Preview
        fields = [*JOB_FIELDS, "name", "inventory", "options", "outcome", "applied"]

    @extend_schema_field(OutcomeSerializer(allow_null=True))
    def get_outcome(self, preview: Preview) -> Any:
        return preview.outcome or None


def _start(view: ViewSet, given: dict[str, Any], **target: Any) -> Response:
    file, mapping = services.file_of(given.pop("file", []), given.pop("text", "")), given.pop("mapping", None)
    preview = services.start_preview(file=file, options=given, mapping=mapping, user=view.user, **target)
    preview.refresh_from_db()
    return view.respond(preview, 201)


class ImportViewSet(mixins.RetrieveModelMixin, ViewSet):
    """Upload a file, read its preview until the status is done, then apply it and read on until `applied` is done."""

    queryset = Preview.objects.all()
    serializer_class = ImportPreviewSerializer
    parser_classes = [MultiPartParser, ObjectParser]

    def scope(self, queryset: Any) -> Any:
        return services.previews_visible_to(self.user)

    @extend_schema(request=NewInventoryUploadSerializer, description="Preview a whole inventory as a new one.")
    def create(self, request: Request) -> Response:
        given = validated(request, NewInventoryUploadSerializer)
        facility = facility_for(request, given.pop("facility"), EDITORS) if "facility" in given else None
        return _start(self, given, facility=facility)

    @extend_schema(request=ImportAnswersSerializer, responses={201: ImportPreviewSerializer})
    @action(detail=True, methods=["post"], parser_classes=[ObjectParser])
    def again(self, request: Request, pk: int) -> Response:
        """A new preview of the same file, with answers to its questions, against the inventory as it is now."""
        preview, given = self.get_object(), validated(request, ImportAnswersSerializer)
        mapping = given.pop("mapping", None)
        again = services.preview_again(preview=preview, options=given, mapping=mapping, user=self.user)
        again.refresh_from_db()
        return self.respond(again, 201)

    @extend_schema(request=None, responses={202: ImportPreviewSerializer})
    @action(detail=True, methods=["post"])
    def apply(self, request: Request, pk: int) -> Response:
        """Make the changes, all or none. 409 if the file has errors, or the inventory has changed since."""
        services.start_import(preview=self.get_object(), user=self.user)
        return self.respond(self.get_object(), 202)


class InventoryImportViewSet(InventoryViewSet):
    """Preview a workbook, one sheet, pasted rows or a purchasing export. Follow it at /imports/{id}/."""

    queryset = Preview.objects.all()
    serializer_class = ImportPreviewSerializer
    parser_classes = [MultiPartParser, ObjectParser]

    @extend_schema(request=ImportUploadSerializer)
    def create(self, request: Request, inventory_id: int) -> Response:
        return _start(self, validated(request, ImportUploadSerializer), inventory=self.inventory)


class PurchaseMappingSerializer(serializers.ModelSerializer[PurchaseMapping]):
    mapping = _MapField()

    class Meta:
        model = PurchaseMapping
        fields = ["id", "name", "used_at", "mapping"]


class PurchaseMappingViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, InventoryViewSet):
    """The mappings that the facility has imported purchasing exports with. They serve all its years."""

    queryset = PurchaseMapping.objects.all()
    serializer_class = PurchaseMappingSerializer

    def scope(self, queryset: Any) -> Any:
        return queryset.filter(facility=self.inventory.facility)


def _files(*extensions: str) -> dict[Any, Any]:
    return {
        (200, exports.MEDIA_TYPES[one].partition(";")[0]): OpenApiTypes.OBJECT if one == "json" else OpenApiTypes.BINARY
        for one in extensions
    }


class _Download(APIView):
    content_negotiation_class = AnyAccept


class InventoryExport(_Download):
    """The whole inventory as a workbook, a snapshot or a zip of CSV files. Each imports again to the same records."""

    @extend_schema(
        parameters=[OpenApiParameter("extension", str, "path", enum=list(INVENTORY_FORMATS))],
        responses=_files(*INVENTORY_FORMATS),
    )
    def get(self, request: Request, inventory_id: int, extension: str) -> HttpResponse:
        return exports.inventory_download(inventory_for(request, inventory_id), extension)


class SheetExport(_Download):
    """One list of records."""

    @extend_schema(
        parameters=[
            OpenApiParameter("sheet", str, "path", enum=list(all_kinds())),
            OpenApiParameter("extension", str, "path", enum=list(SHEET_FORMATS)),
        ],
        responses=_files(*SHEET_FORMATS),
    )
    def get(self, request: Request, inventory_id: int, sheet: str, extension: str) -> HttpResponse:
        return exports.sheet_download(inventory_for(request, inventory_id), sheet, extension)


class Template(_Download):
    """A blank workbook. That of an inventory has the sheets of its program, and offers its IDs in dropdowns."""

    @extend_schema(responses=_files("xlsx"))
    def get(self, request: Request, inventory_id: int | None = None) -> HttpResponse:
        return exports.template_download(None if inventory_id is None else inventory_for(request, inventory_id))
