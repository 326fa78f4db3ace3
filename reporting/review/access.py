"""Who works for which agency. An agency's administrator is also one of its reviewers."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from inventory.access import user_of
from inventory.models import Agency, User
from reporting.review.models import StaffRole


def agencies_of(user: User) -> QuerySet[Agency]:
    return Agency.objects.filter(staff__user=user)


def is_agency_staff(user: User, agency: Agency) -> bool:
    return agency.staff.filter(user=user).exists()


def is_agency_administrator(user: User, agency: Agency) -> bool:
    return agency.staff.filter(user=user, role=StaffRole.ADMINISTRATOR).exists()


def require_staff(user: User, agency: Agency) -> None:
    if not is_agency_staff(user, agency):
        raise PermissionDenied(f"Only a reviewer of {agency} can do that.")


def require_administrator(user: User, agency: Agency) -> None:
    if not is_agency_administrator(user, agency):
        raise PermissionDenied(f"Only an administrator of {agency} can do that.")


def agency_for(request: Any, pk: int, *, manage: bool = False) -> Agency:
    """For its staff. `manage` asks for an administrator."""
    agency = get_object_or_404(agencies_of(user_of(request)), pk=pk)
    if manage:
        require_administrator(user_of(request), agency)
    return agency
