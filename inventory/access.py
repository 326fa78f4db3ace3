"""Who may reach what. Another facility's record is a 404, so that its very existence stays private."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404

from inventory.models import EDITORS, Facility, Inventory, Role, User

ANY_ROLE = tuple(Role)
CERTIFIERS = (Role.CERTIFIER,)


def user_of(request: Any) -> User:
    """The signed-in user of a Django or DRF request."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def require_role(user: User, facility: Facility, roles: Iterable[str]) -> None:
    roles = tuple(roles)
    if facility.role_of(user) not in roles:
        raise PermissionDenied(f"Only a {' or '.join(roles)} of this facility can do that.")


def facility_for(request: Any, pk: int, roles: Iterable[str] = ANY_ROLE) -> Facility:
    facility = get_object_or_404(Facility.objects.visible_to(user_of(request)), pk=pk)
    require_role(user_of(request), facility, roles)
    return facility


def inventory_for(request: Any, pk: int, *, edit: bool = False) -> Inventory:
    """Any request but a GET or HEAD needs an editor. `edit` asks for one on those too."""
    inventory = get_object_or_404(Inventory.objects.visible_to(user_of(request)).select_related("facility"), pk=pk)
    if edit or request.method not in ("GET", "HEAD", "OPTIONS"):
        require_role(user_of(request), inventory.facility, EDITORS)
    return inventory


def can_edit(user: User, inventory: Inventory) -> bool:
    return not inventory.locked and inventory.facility.role_of(user) in EDITORS
