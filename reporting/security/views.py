from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from inventory.access import user_of
from inventory.facilities.views import GET_OR_POST
from inventory.forms import Form
from reporting.review.access import agency_for
from reporting.review.views import agency_page
from reporting.security import rules


@GET_OR_POST
def second_factor_rule(request: HttpRequest, pk: int) -> HttpResponse:
    agency, form = agency_for(request, pk, manage=True), Form()
    if request.method == "POST":
        with form.catching():
            of_staff, of_members = "of_staff" in request.POST, "of_members" in request.POST
            rules.set_rule(agency=agency, of_staff=of_staff, of_members=of_members, user=user_of(request))
            messages.success(request, "Saved. It holds from each person's next request.")
            return redirect("agency-second-factor", pk)
    context = {"form": form, "rule": rules.rule_of(agency), **rules.lacking(agency)}
    return agency_page(request, agency, "security/agency_rule.html", context, form.status)
