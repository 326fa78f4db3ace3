"""Attachments and property look-ups."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from estimation.errors import InvalidInputsError
from estimation.snapshot import no_such_record
from inventory.api.base import JOB_FIELDS, InventoryViewSet, validated
from inventory.api.protocol import AnyAccept
from inventory.downloads import download
from inventory.materials import services
from inventory.models import Attachment, Inventory, Material, PropertyLookup
from inventory.records.editing import API
from inventory.records.services import find_by_key


def _material(inventory: Inventory, key: str) -> Material:
    material = find_by_key(inventory.pk, "materials", key)
    if not isinstance(material, Material):
        raise InvalidInputsError({"material": [no_such_record("materials", key)]})
    return material


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    material = serializers.CharField(
        source="material.key", allow_null=True, required=False, help_text="A material code."
    )
    file = serializers.FileField(write_only=True)

    class Meta:
        model = Attachment
        fields = ["id", "material", "file", "name", "size", "sha256", "uploaded_at"]
        read_only_fields = ["name", "size", "sha256"]


class AttachmentViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, InventoryViewSet):
    """Safety data sheets and other papers."""

    queryset = Attachment.objects.select_related("material").defer("content")
    serializer_class = AttachmentSerializer
    parser_classes = [MultiPartParser]

    def create(self, request: Request, inventory_id: int) -> Response:
        given = validated(request, AttachmentSerializer)
        key = given.get("material", {}).get("key")
        material = _material(self.inventory, key) if key else None
        return self.respond(
            services.attach(inventory=self.inventory, material=material, file=given["file"], user=self.user, via=API),
            201,
        )

    def destroy(self, request: Request, inventory_id: int, pk: int) -> Response:
        services.detach(attachment=self.get_object(), user=self.user, via=API)
        return Response(status=204)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def content(self, request: Request, inventory_id: int, pk: int) -> HttpResponse:
        attachment = self.get_object()
        return download(bytes(attachment.content), attachment.name)


class PropertyLookupSerializer(serializers.ModelSerializer[PropertyLookup]):
    material = serializers.CharField(source="material.key", help_text="A material code.")
    properties = inline_serializer(
        "Property", {name: serializers.CharField() for name in ("field", "text", "source")}, many=True, read_only=True
    )

    class Meta:
        model = PropertyLookup
        fields = [*JOB_FIELDS, "material", "cas", "properties"]
        read_only_fields = JOB_FIELDS


class AdoptSerializer(serializers.Serializer[Any]):
    properties = serializers.ListField(child=serializers.CharField(), help_text="The fields to copy to the material.")


class PropertyLookupViewSet(mixins.RetrieveModelMixin, InventoryViewSet):
    """Form E values by CAS number. Start a look-up, read it until its status is done, then adopt what you want."""

    queryset = PropertyLookup.objects.all()
    serializer_class = PropertyLookupSerializer
    inventory_path = "material__inventory"

    def create(self, request: Request, inventory_id: int) -> Response:
        given = validated(request, PropertyLookupSerializer)
        material = _material(self.inventory, given["material"]["key"])
        return self.respond(services.start_lookup(material=material, cas=given["cas"], user=self.user), 201)

    @extend_schema(request=AdoptSerializer, responses={204: None})
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, inventory_id: int, pk: int) -> Response:
        lookup, fields = self.get_object(), validated(request, AdoptSerializer)["properties"]
        services.adopt_properties(lookup=lookup, fields=fields, user=self.user, via=API)
        return Response(status=204)
