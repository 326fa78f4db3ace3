from django.db.models import Q

from inventory.models import User
from reporting.submissions.models import Submission


def submitted_to_their_agency(user: User) -> Q:
    return Q(pk__in=Submission.objects.filter(agency__staff__user=user).values("run"))


RUN_GRANTS = (submitted_to_their_agency,)
