from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from estimation.errors import InvalidInputsError
from inventory.api.base import JOB_FIELDS, ViewSet, validated
from inventory.api.protocol import AnyAccept
from inventory.errors import ConflictError
from inventory.models import Inventory
from reporting.models import Run
from reporting.printing.models import Printout
from reporting.printing.services import printouts_of, start_printout
from reporting.printing.views import file_of
from reporting.runs.services import runs_visible_to


class PrintoutSerializer(serializers.ModelSerializer[Printout]):
    inventory = serializers.IntegerField(source="inventory_id", required=False, help_text="Print it as it is now.")
    run = serializers.IntegerField(source="run_id", required=False, allow_null=True, help_text="Or print this run.")

    class Meta:
        model = Printout
        fields = [*JOB_FIELDS, "inventory", "run", "form", "units", "name"]
        read_only_fields = [*JOB_FIELDS, "name"]


class PrintoutViewSet(mixins.RetrieveModelMixin, ViewSet):
    """A PDF made on a worker, which is how a large inventory is printed. It is kept for a day."""

    queryset = Printout.objects.all()
    serializer_class = PrintoutSerializer

    def scope(self, queryset: Any) -> Any:
        return printouts_of(self.user)

    @extend_schema(responses={202: PrintoutSerializer})
    def create(self, request: Request) -> Response:
        given = validated(request, PrintoutSerializer)
        run = runs_visible_to(self.user).filter(pk=given.get("run_id") or 0, status=Run.Status.DONE).first()
        inventory = run.inventory if run else None
        if not given.get("run_id"):
            inventory = Inventory.objects.visible_to(self.user).filter(pk=given.get("inventory_id") or 0).first()
        if inventory is None:
            field = "run" if given.get("run_id") else "inventory"
            raise InvalidInputsError({field: ["Give the id of an inventory, or of a finished run, that you may read."]})
        form, units = given["form"], given.get("units", "")
        return self.respond(start_printout(inventory=inventory, run=run, form=form, units=units, user=self.user), 202)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def content(self, request: Request, pk: int) -> HttpResponse:
        printout = self.get_object()
        if printout.status != Printout.Status.DONE:
            raise ConflictError(printout.error or "This is not printed yet. Ask again once its status is done.")
        return file_of(printout)
