"""An agency may require a second factor of its staff, and of the members of its facilities."""

from django.db.models import Q, QuerySet

from inventory.errors import ConflictError
from inventory.models import Agency, Facility, User
from inventory.security.models import SecondFactor
from inventory.security.second_factor import factor_of
from reporting.review.access import agencies_of, require_administrator
from reporting.security.models import SecondFactorRule


def rule_of(agency: Agency) -> SecondFactorRule:
    return SecondFactorRule.objects.filter(agency=agency).first() or SecondFactorRule(agency=agency)


def set_rule(*, agency: Agency, of_staff: bool, of_members: bool, user: User) -> SecondFactorRule:
    require_administrator(user, agency)
    is_bound = of_staff or (of_members and Facility.objects.visible_to(user).filter(agency=agency).exists())
    if is_bound and not factor_of(user):
        raise ConflictError("This would shut you out. Set up your own second factor first, on your account page.")
    wanted = {"of_staff": of_staff, "of_members": of_members}
    return SecondFactorRule.objects.update_or_create(agency=agency, defaults=wanted)[0]


def lacking(agency: Agency) -> dict[str, int]:
    """How many of the people whom each part of the rule would bind have no second factor yet."""
    guarded = SecondFactor.objects.filter(confirmed_at__isnull=False).values("user")
    without: QuerySet[User] = User.objects.exclude(pk__in=guarded).distinct()
    return {
        "staff_without": without.filter(posts__agency=agency).count(),
        "members_without": without.filter(memberships__facility__agency=agency).count(),
    }


def agencies_requiring(user: User) -> list[str]:
    as_staff = Q(of_staff=True, agency__in=agencies_of(user))
    as_member = Q(of_members=True, agency__in=Facility.objects.visible_to(user).values("agency"))
    return sorted(SecondFactorRule.objects.filter(as_staff | as_member).values_list("agency__name", flat=True))


SECOND_FACTOR_RULES = (agencies_requiring,)
