"""Certifying, amending, and reading what was submitted."""

from typing import Any

import django_filters
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import inventory_for, user_of
from inventory.api.base import JOB_FIELDS, ViewSet, body_of
from inventory.api.protocol import AnyAccept
from inventory.models import Inventory
from reporting.review.due_dates import due_date_of
from reporting.submissions import copy_of_record, services
from reporting.submissions.models import Event, Signing, Status, Submission, SubmissionFile
from reporting.submissions.readiness import readiness_of


class NotCertifiedSerializer(serializers.Serializer[Any]):
    report = serializers.CharField()
    reason = serializers.CharField()


class SubmissionEventSerializer(serializers.ModelSerializer[Event]):
    user = serializers.CharField()

    class Meta:
        model = Event
        fields = ["action", "user", "text", "at"]


class SubmissionFileSerializer(serializers.ModelSerializer[SubmissionFile]):
    class Meta:
        model = SubmissionFile
        fields = ["id", "path", "size", "sha256"]


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    not_certified = NotCertifiedSerializer(many=True)
    is_superseded = serializers.BooleanField(help_text="Whether a later version has been submitted.")
    events = SubmissionEventSerializer(many=True)
    files = serializers.SerializerMethodField()

    class Meta:
        model = Submission
        exclude = ["certifier", "manifest"]

    @extend_schema_field(SubmissionFileSerializer(many=True))
    def get_files(self, submission: Submission) -> Any:
        files = getattr(submission, "listed_files", None) or submission.files.defer("content")
        return SubmissionFileSerializer(files, many=True).data


class ObstacleSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class SigningSerializer(serializers.ModelSerializer[Signing]):
    class Meta:
        model = Signing
        fields = [*JOB_FIELDS, "run"]


class FilingSerializer(serializers.Serializer[Any]):
    state = serializers.ChoiceField([services.DRAFT, *Status.values])
    submission = serializers.IntegerField(allow_null=True, help_text="The version that it is locked to, if any.")
    due_on = serializers.DateField(allow_null=True)
    run = serializers.IntegerField(allow_null=True, help_text="The results that a signature would cover.")
    obstacles = ObstacleSerializer(many=True, help_text="A draft with none can be submitted.")
    statement = serializers.CharField(help_text="What the certifier signs.")
    not_certified = NotCertifiedSerializer(many=True)
    signing = SigningSerializer(allow_null=True, help_text="A signature that is still on a worker, or failed there.")


class SignatureSerializer(serializers.Serializer[Any]):
    run = serializers.IntegerField(help_text="The latest run, which the certifier has read.")
    name = serializers.CharField()
    title = serializers.CharField()
    note = serializers.CharField(required=False, help_text="An amendment needs one.")
    password = serializers.CharField(help_text="The certifier's. A token is not a signature.")


def _filing(inventory: Inventory, status: int = 200) -> Response:
    # In this order, so that a job which ends in between is not missed by both.
    signing, standing = services.open_signing(inventory), services.standing_version(inventory)
    ready = None if standing else readiness_of(inventory, wait=False)
    filing = {
        "state": standing.status if standing else services.DRAFT,
        "submission": standing and standing.pk,
        "due_on": due_date_of(inventory),
        "run": ready.run.pk if ready and ready.run else None,
        "obstacles": ready.obstacles if ready else [],
        "statement": services.STATEMENT,
        "not_certified": ready.not_certified if ready else [],
        "signing": None if standing else signing,
    }
    return Response(FilingSerializer(filing).data, status)


class Filing(APIView):
    @extend_schema(responses=FilingSerializer)
    def get(self, request: Request, inventory_id: int) -> Response:
        """Where the inventory stands, and what keeps a draft from being submitted."""
        return _filing(inventory_for(request, inventory_id))

    @extend_schema(request=SignatureSerializer, responses={201: SubmissionSerializer, 202: FilingSerializer})
    def post(self, request: Request, inventory_id: int) -> Response:
        """Sign the statement and submit. A repeat makes no second version: it is answered with 409.

        A large inventory is answered with 202, as is a repeat while its job lasts. Read this path until `state`
        changes or `signing` has failed.
        """
        values = dict(body_of(request))
        made = services.submit(
            inventory=inventory_for(request, inventory_id),
            run_id=values.pop("run", None),
            password=values.pop("password", None),
            values=values,
            user=user_of(request),
            request=request,
        )
        if isinstance(made, Signing):
            return _filing(made.inventory, 202)
        return Response(SubmissionSerializer(services.submission_for(request, made.pk)).data, status=201)


class Amendment(APIView):
    """Open a returned or approved inventory for editing, as the draft of its next version."""

    @extend_schema(request=None, responses=FilingSerializer)
    def post(self, request: Request, inventory_id: int) -> Response:
        inventory = inventory_for(request, inventory_id)
        services.amend(inventory=inventory, user=user_of(request))
        return _filing(inventory)


class SubmissionFilters(django_filters.FilterSet):
    # Plain numbers: a model filter would tell an outsider which of them exist.
    inventory = django_filters.NumberFilter("inventory_id")
    facility = django_filters.NumberFilter("facility_id")
    agency = django_filters.NumberFilter("agency_id")

    class Meta:
        model = Submission
        fields = ["inventory", "facility", "agency", "year", "status"]


class VerificationSerializer(serializers.Serializer[Any]):
    digest = serializers.CharField()
    intact = serializers.BooleanField()
    faults = serializers.ListField(child=serializers.CharField())


class FrozenFindingSerializer(serializers.Serializer[Any]):
    level = serializers.CharField()
    code = serializers.CharField()
    sheet = serializers.CharField()
    record = serializers.CharField()
    field = serializers.CharField(allow_blank=True)
    message = serializers.CharField()
    explanation = serializers.CharField(allow_blank=True)


class SubmissionViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    """Every version of your facilities, or made to your agency. Its forms and traces are under `/runs/{run}/`."""

    queryset = Submission.objects.all()
    serializer_class = SubmissionSerializer
    filterset_class = SubmissionFilters

    def scope(self, queryset: Any) -> Any:
        files = Prefetch("files", SubmissionFile.objects.defer("content"), to_attr="listed_files")
        return services.submissions_visible_to(self.user).prefetch_related("events__user", files)

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def copy(self, request: Request, pk: int) -> HttpResponse:
        """The whole copy of record. The digest is the SHA-256 of its `SHA256SUMS`."""
        return copy_of_record.zip_download(self.get_object())

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True, url_path="files/<int:file_id>", content_negotiation_class=AnyAccept)
    def file(self, request: Request, pk: int, file_id: int) -> HttpResponse:
        """One file of the copy of record."""
        return copy_of_record.file_download(get_object_or_404(self.get_object().files, pk=file_id))

    @extend_schema(responses=VerificationSerializer)
    @action(detail=True)
    def verify(self, request: Request, pk: int) -> Response:
        """Hash every stored file again and compare with the digest."""
        submission = self.get_object()
        faults = copy_of_record.faults_in(submission)
        return Response({"digest": submission.digest, "intact": not faults, "faults": faults})

    @extend_schema(responses=FrozenFindingSerializer(many=True), filters=False)
    @action(detail=True)
    def findings(self, request: Request, pk: int) -> Response:
        """The findings and their explanations, as they were signed."""
        findings: Any = copy_of_record.frozen_findings(self.get_object())
        return self.get_paginated_response(FrozenFindingSerializer(self.paginate_queryset(findings), many=True).data)
