"""The queue, decisions, threads, comparisons and area-wide totals. Masses are in kg, unrounded."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.fields import Field
from estimation.media import AIR
from inventory.access import user_of
from inventory.api.base import ViewSet, body_of, validated
from inventory.errors import ConflictError
from inventory.models import Facility
from reporting.paging import PAGING, paged
from reporting.review import area_totals, decisions, queue, threads
from reporting.review.access import agency_for, require_staff
from reporting.review.agency_api import UnderAgency
from reporting.review.baselines import BASELINES, baseline_for
from reporting.review.kept_comparison import KeptComparison, ShownChange
from reporting.review.models import Comment, Thread
from reporting.review.records import RunRecords
from reporting.submissions.api import SubmissionSerializer
from reporting.submissions.models import Status, Submission
from reporting.submissions.services import submission_for


def _parameters(fields: Iterable[Field]) -> list[OpenApiParameter]:
    return [
        OpenApiParameter(field.name, str, description=field.label, enum=list(getattr(field, "choices", ())) or None)
        for field in fields
    ]


class QueueEntrySerializer(serializers.ModelSerializer[Submission]):
    due_on = serializers.DateField(allow_null=True)
    is_late = serializers.BooleanField(help_text="Whether the first version came after the due date.")
    open_threads = serializers.IntegerField()

    class Meta:
        model = Submission
        fields = [
            *("id", "facility", "facility_name", "county", "year", "number", "status", "submitted_at"),
            *("due_on", "is_late", "open_threads"),
        ]


@extend_schema_view(list=extend_schema(parameters=_parameters(queue.FILTERS)))
class QueueViewSet(UnderAgency):
    """The newest submitted version of each inventory, with those that wait for a decision first."""

    queryset = Submission.objects.all()
    serializer_class = QueueEntrySerializer

    def scope(self, queryset: Any) -> Any:
        return queue.queue_of(self.agency, self.request.GET)


class NotFiledSerializer(serializers.ModelSerializer[Facility]):
    year = serializers.IntegerField()
    due_on = serializers.DateField(allow_null=True)
    is_overdue = serializers.BooleanField()

    class Meta:
        model = Facility
        fields = ["id", "name", "year", "due_on", "is_overdue"]


@extend_schema_view(list=extend_schema(parameters=_parameters([queue.YEAR_FILTER])))
class NotFiledViewSet(UnderAgency):
    """The agency's facilities that have submitted nothing for a year."""

    queryset = Facility.objects.all()
    serializer_class = NotFiledSerializer

    def scope(self, queryset: Any) -> Any:
        return queue.not_filed(self.agency, queue.year_to_chase(self.agency, self.request.GET))

    @extend_schema(
        request=inline_serializer("Reminder", {"year": serializers.IntegerField()}),
        responses=inline_serializer("Reminded", {"facilities": serializers.IntegerField()}),
    )
    @action(detail=False, methods=["post"])
    def remind(self, request: Request, agency_id: int) -> Response:
        return Response(
            {"facilities": queue.remind(agency=self.agency, year=body_of(request).get("year"), user=self.user)}
        )


class AreaTotalSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField()
    medium = serializers.CharField()
    key = serializers.CharField(help_text="A substance's CAS number or name, or the group VOC or HAP.")
    pollutant = serializers.CharField()
    cas = serializers.CharField(allow_blank=True)
    county = serializers.CharField(allow_blank=True)
    scc = serializers.CharField(allow_blank=True)
    facility = serializers.CharField(allow_blank=True)
    kg = serializers.FloatField(allow_null=True, help_text="Null where it is incomplete and holds nothing else.")
    facilities = serializers.IntegerField()
    incomplete = serializers.BooleanField()
    mark = serializers.CharField(allow_blank=True)


class AreaSerializer(serializers.Serializer[Any]):
    counted = serializers.IntegerField(help_text="Facility-years, each counted once.")
    left_out = serializers.IntegerField(help_text="Submitted facility-years with no version of the kind asked for.")
    count = serializers.IntegerField(help_text="The totals on all pages.")
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    totals = AreaTotalSerializer(many=True)


class AreaTotals(APIView):
    """Totals over the agency's facilities. VOC and HAP overlap each other and the substances: never add them."""

    @extend_schema(parameters=[*_parameters(area_totals.FILTERS), *PAGING], responses=AreaSerializer)
    def get(self, request: Request, agency_id: int) -> Response:
        area = area_totals.area_totals(agency_for(request, agency_id), request.GET)
        totals, links = paged(request, area.totals)
        return Response(AreaSerializer(area._asdict() | links | {"totals": totals}).data)


class DecisionSerializer(serializers.Serializer[Any]):
    status = serializers.ChoiceField([Status.IN_REVIEW.value, Status.APPROVED.value, Status.RETURNED.value])
    reasons = serializers.CharField(required=False, allow_blank=True, help_text="A return needs them.")


class Decision(APIView):
    """Take a version up, approve it or return it. For the agency's staff."""

    @extend_schema(request=DecisionSerializer, responses=SubmissionSerializer)
    def post(self, request: Request, submission_id: int) -> Response:
        submission, user = submission_for(request, submission_id), user_of(request)
        require_staff(user, submission.agency)
        given = validated(request, DecisionSerializer)
        if given["status"] == Status.IN_REVIEW:
            decisions.start_review(submission=submission, user=user)
        else:
            verdict = Status(given["status"])
            decisions.decide(submission=submission, verdict=verdict, reasons=given.get("reasons"), user=user)
        return Response(SubmissionSerializer(submission).data)


class SubmittedRecordSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    record = serializers.CharField(help_text="Its label, by which a thread names it.")
    cells = serializers.DictField()


class RecordViewSet(mixins.ListModelMixin, ViewSet):
    """A version's records, as they were signed."""

    queryset = Submission.objects.all()
    serializer_class = SubmittedRecordSerializer
    filter_backends = []

    @extend_schema(parameters=[OpenApiParameter("sheet", str)])
    def list(self, request: Request, submission_id: int) -> Response:
        signed = RunRecords(submission_for(request, submission_id).run)
        rows: Any = signed.listed([sheet for sheet in signed.counts if request.GET.get("sheet", sheet) == sheet])
        return self.get_paginated_response(self.paginate_queryset(rows))


class CommentSerializer(serializers.ModelSerializer[Comment]):
    author = serializers.CharField(read_only=True)

    class Meta:
        model = Comment
        fields = ["id", "author", "from_agency", "action", "text", "at"]
        read_only_fields = ["from_agency"]


class ThreadSerializer(serializers.ModelSerializer[Thread]):
    text = serializers.CharField(write_only=True, help_text="The first comment.")
    comments = CommentSerializer(many=True, read_only=True)

    class Meta:
        model = Thread
        fields = ["id", "submission", "sheet", "record", "text", "is_resolved", "comments"]
        read_only_fields = ["submission", "is_resolved"]


class SubmissionThreadViewSet(mixins.ListModelMixin, ViewSet):
    """The threads of a version and of those before it. The agency's staff open them."""

    queryset = Thread.objects.all()
    serializer_class = ThreadSerializer
    filterset_fields = ["sheet", "record", "is_resolved"]

    @cached_property
    def submission(self) -> Submission:
        return submission_for(self.request, self.kwargs["submission_id"])

    def scope(self, queryset: Any) -> Any:
        return threads.threads_up_to(self.submission, self.user)

    def create(self, request: Request, submission_id: int) -> Response:
        require_staff(self.user, self.submission.agency)
        given = validated(request, ThreadSerializer)
        return self.respond(threads.open_thread(submission=self.submission, user=self.user, **given), 201)


class ThreadViewSet(mixins.RetrieveModelMixin, ViewSet):
    queryset = Thread.objects.all()
    serializer_class = ThreadSerializer

    def scope(self, queryset: Any) -> Any:
        return threads.threads_visible_to(self.user)

    @extend_schema(request=CommentSerializer, responses={201: ThreadSerializer})
    @action(detail=True, methods=["post"])
    def comments(self, request: Request, pk: int) -> Response:
        """Answer a thread. The `action` may also resolve or reopen it."""
        deed, text = body_of(request).get("action", Comment.Action.COMMENTED), body_of(request).get("text")
        threads.reply(thread=self.get_object(), action=deed, text=text, user=self.user)
        return self.respond(self.get_object(), 201)


class DifferenceSerializer(serializers.Serializer[Any]):
    input = serializers.CharField()
    before = serializers.CharField(allow_blank=True)
    after = serializers.CharField(allow_blank=True)
    origin = serializers.CharField(allow_blank=True, help_text="Where it is entered, if not on the record itself.")


class _MassChangeSerializer(serializers.Serializer[Any]):
    before_kg = serializers.FloatField(allow_null=True)
    after_kg = serializers.FloatField(allow_null=True)
    change_kg = serializers.FloatField(allow_null=True, help_text="Null where the total's change is not known.")


class CauseSerializer(_MassChangeSerializer):
    sheet = serializers.CharField()
    record = serializers.CharField()
    differences = DifferenceSerializer(many=True)


class TotalChangeSerializer(_MassChangeSerializer):
    key = serializers.CharField()
    pollutant = serializers.CharField()
    medium = serializers.CharField()
    percent = serializers.FloatField(allow_null=True)
    incomplete = serializers.BooleanField(help_text="In either version.")
    mark = serializers.CharField(allow_blank=True)
    causes = CauseSerializer(many=True, help_text="The ten largest, or a page of all where `key` asks for this total.")
    cause_count = serializers.IntegerField()
    other_causes_kg = serializers.FloatField(
        allow_null=True, help_text="With the changes in `causes`, it adds up to the total's."
    )


class RecordChangeSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    record = serializers.CharField()
    change = serializers.ChoiceField(["added", "removed", "changed"])
    differences = DifferenceSerializer(many=True)


class VersionComparisonSerializer(serializers.Serializer[Any]):
    baseline = serializers.IntegerField(help_text="The submission that this one is compared with.")
    totals = TotalChangeSerializer(many=True)
    unchanged_totals = serializers.IntegerField()
    records = RecordChangeSerializer(many=True, help_text="A page of them. Empty where `key` asks for one total.")
    count = serializers.IntegerField(help_text="Of the changed records, or of that total's causes.")
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)


def _flat(change: ShownChange) -> dict[str, Any]:
    total = change.total
    return total._asdict() | {
        "change_kg": total.if_known(total.change_kg),
        "percent": total.percent,
        "causes": [cause._asdict() | {"change_kg": total.if_known(cause.change_kg)} for cause in total.causes],
        "cause_count": change.cause_count,
        "other_causes_kg": total.if_known(change.other_causes_kg),
    }


class VersionComparison(APIView):
    """The totals that differ from the previous version or year, with the inputs behind each."""

    @extend_schema(
        parameters=[
            OpenApiParameter("against", str, enum=list(BASELINES)),
            OpenApiParameter("key", str, description="A changed total's, to page through all of its causes."),
            OpenApiParameter("medium", str, description="That total's. Blank is air."),
            *PAGING,
        ],
        responses=VersionComparisonSerializer,
    )
    def get(self, request: Request, submission_id: int) -> Response:
        submission = submission_for(request, submission_id)
        against, baseline = baseline_for(submission, user_of(request), request.GET.get("against"))
        if baseline is None:
            raise ConflictError(f"No previous {against} has been submitted, so there is nothing to compare with.")
        compared = KeptComparison(baseline, submission)
        if key := request.GET.get("key"):
            change, causes = compared.causes_of(key, request.GET.get("medium", AIR))
            shown, links = paged(request, causes)
            lists = {"totals": [_flat(change.with_causes(shown))], "records": []}
        else:
            shown, links = paged(request, compared.records)
            lists = {"totals": [_flat(change) for change in compared.totals], "records": shown}
        rest = {"baseline": baseline.pk, "unchanged_totals": compared.unchanged_totals}
        return Response(VersionComparisonSerializer(lists | links | rest).data)
