from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import user_of
from inventory.api.base import validated
from reporting.review.access import agency_for
from reporting.security import rules


class SecondFactorRuleSerializer(serializers.Serializer[Any]):
    of_staff = serializers.BooleanField(help_text="Required of the agency's reviewers and administrators.")
    of_members = serializers.BooleanField(help_text="Required of every member of its facilities.")
    staff_without = serializers.IntegerField(read_only=True, help_text="How many of the staff have none yet.")
    members_without = serializers.IntegerField(read_only=True, help_text="How many of the members have none yet.")


class SecondFactorRule(APIView):
    """Whom an agency requires to have a second factor. For its administrators."""

    serializer_class = SecondFactorRuleSerializer

    def get(self, request: Request, agency_id: int) -> Response:
        agency = agency_for(request, agency_id, manage=True)
        rule = rules.rule_of(agency)
        return Response({"of_staff": rule.of_staff, "of_members": rule.of_members, **rules.lacking(agency)})

    def put(self, request: Request, agency_id: int) -> Response:
        agency = agency_for(request, agency_id, manage=True)
        rules.set_rule(agency=agency, user=user_of(request), **validated(request, SecondFactorRuleSerializer))
        return self.get(request, agency_id)
