from django.contrib.auth.views import LogoutView
from django.urls import include, path

from estimation import catalog
from inventory.accounts import api as accounts_api
from inventory.accounts import views as accounts
from inventory.api import lookups
from inventory.api.base import UNDER_INVENTORY, router
from inventory.calculators import api as calculators_api
from inventory.calculators import views as calculators
from inventory.facilities import api as facilities_api
from inventory.facilities import member_views as members
from inventory.facilities import views as facilities
from inventory.materials import api as materials_api
from inventory.materials import views as materials
from inventory.records import views as records
from inventory.records.api import viewset_for
from inventory.records.form_views import record_form
from inventory.records.storage import stored_kinds

_account_pages = [
    path("", accounts.account, name="account"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", accounts.ChangePassword.as_view(), name="password-change"),
    path("reset/", accounts.ResetPassword.as_view(), name="password-reset"),
    path("reset/<uidb64>/<token>/", accounts.ChoosePassword.as_view(), name="password-choose"),
    path("tokens/<token_key>/revoke/", accounts.revoke_token, name="token-revoke"),
]
_facility_pages = [
    path("", facilities.facility, name="facility"),
    path("delete/", facilities.delete_facility, name="facility-delete"),
    path("inventories/", facilities.new_inventory, name="inventory-new"),
    path("invitations/", members.invite, name="invite"),
    path("invitations/<int:invitation_id>/withdraw/", members.withdraw, name="invitation-withdraw"),
    path("members/<int:member_id>/", members.member, name="member"),
]
_inventory_pages = [
    path("form-a/", facilities.form_a, name="form-a"),
    path("delete/", facilities.delete_inventory, name="inventory-delete"),
    path("records/materials/<int:pk>/attach/", materials.attach, name="attach"),
    path("records/materials/<int:pk>/look-up/", materials.look_up, name="look-up"),
    path("records/<slug:sheet>/", records.records, name="records"),
    path("records/<slug:sheet>/new/", record_form, name="record-new"),
    path("records/<slug:sheet>/find/", records.find, name="record-find"),
    path("records/<slug:sheet>/<int:pk>/", records.record_detail, name="record"),
    path("records/<slug:sheet>/<int:pk>/edit/", record_form, name="record-edit"),
    path("records/<slug:sheet>/<int:pk>/delete/", records.delete, name="record-delete"),
    path("records/<slug:sheet>/<int:pk>/duplicate/", records.duplicate, name="record-duplicate"),
    path("attachments/<int:pk>/", materials.attachment, name="attachment"),
    path("attachments/<int:pk>/delete/", materials.detach, name="attachment-delete"),
    path("property-lookups/<int:pk>/", materials.property_lookup, name="property-lookup"),
]
urlpatterns = [
    path("", facilities.home, name="home"),
    path("account/", include(_account_pages)),
    path("invitations/<token>/", members.invitation, name="invitation"),
    path("facilities/<int:pk>/", include(_facility_pages)),
    path(f"{UNDER_INVENTORY}/", include(_inventory_pages)),
    path("calculators/", calculators.calculators, name="calculators"),
    path("calculators/<slug:method_id>/", calculators.calculator, name="calculator"),
]

_routes = router()
_routes.register("tokens", accounts_api.TokenViewSet, "tokens")
_routes.register("facilities", facilities_api.FacilityViewSet, "facilities")
_routes.register("facilities/<int:facility_id>/members", facilities_api.MemberViewSet, "members")
_routes.register("facilities/<int:facility_id>/invitations", facilities_api.InvitationViewSet, "invitations")
_routes.register("inventories", facilities_api.InventoriesViewSet, "inventories")
for _sheet, _kind in stored_kinds().items():
    _routes.register(f"{UNDER_INVENTORY}/{_sheet}", viewset_for(_kind), _sheet)
_routes.register(f"{UNDER_INVENTORY}/attachments", materials_api.AttachmentViewSet, "attachments")
_routes.register(f"{UNDER_INVENTORY}/property-lookups", materials_api.PropertyLookupViewSet, "property-lookups")
_routes.register("methods", calculators_api.MethodViewSet, "methods")

api_urlpatterns = [
    path("account/", accounts_api.Account.as_view(), name="account"),
    path("account/password/", accounts_api.ChangePassword.as_view(), name="password-change"),
    path("account/password-reset/", accounts_api.ResetPassword.as_view(), name="password-reset"),
    path("invitations/<str:token>/accept/", facilities_api.AcceptInvitation.as_view(), name="invitation-accept"),
    path("lookups/<slug:name>/", lookups.Lookup.as_view(), name="lookup"),
    path(f"{UNDER_INVENTORY}/lookups/<slug:name>/", lookups.InventoryLookup.as_view(), name="inventory-lookup"),
    *(
        path(f"methods/{name}/calculate/", calculators_api.calculate_view(method).as_view(), name=f"calculate-{name}")
        for name, method in catalog.methods().items()
    ),
    *_routes.urls,
]
