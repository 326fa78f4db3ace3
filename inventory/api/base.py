"""Base classes that scope every API view to what its user may see."""

from functools import cached_property
from typing import Any

from rest_framework import serializers, viewsets
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from inventory.access import inventory_for, user_of
from inventory.models import Inventory, User

UNDER_INVENTORY = "inventories/<int:inventory_id>"
JOB_FIELDS = ["id", "status", "progress", "error", "requested_at", "finished_at"]


def router() -> SimpleRouter:
    return SimpleRouter(use_regex_path=False)


def body_of(request: Any) -> dict[str, Any]:
    """The parser lets only objects through."""
    body: dict[str, Any] = request.data
    return body


def validated(request: Any, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
    reader = serializer(data=request.data)
    reader.is_valid(raise_exception=True)
    return dict(reader.validated_data)


class ViewSet(viewsets.GenericViewSet[Any]):
    """Set `queryset` to all the rows, which tells the schema their model, and narrow it in `scope`."""

    lookup_value_converter = "int"

    @property
    def user(self) -> User:
        return user_of(self.request)

    def scope(self, queryset: Any) -> Any:
        raise NotImplementedError

    def get_queryset(self) -> Any:
        queryset = super().get_queryset()
        return queryset.none() if getattr(self, "swagger_fake_view", False) else self.scope(queryset)

    def present(self, instance: Any) -> Any:
        """What the serializer is given for one row."""
        return instance

    def get_serializer(self, *args: Any, **kwargs: Any) -> Any:
        if args:
            args = ([self.present(row) for row in args[0]] if kwargs.get("many") else self.present(args[0]),)
        return super().get_serializer(*args, **kwargs)

    def respond(self, instance: object, status: int = 200) -> Response:
        return Response(self.get_serializer(instance).data, status=status)


class InventoryViewSet(ViewSet):
    """For routes under `UNDER_INVENTORY`. Any member reads; only an editor gets further with anything else."""

    inventory_path = "inventory"

    @cached_property
    def inventory(self) -> Inventory:
        return inventory_for(self.request, self.kwargs["inventory_id"])

    def check_permissions(self, request: Any) -> None:
        super().check_permissions(request)
        if "inventory_id" in self.kwargs:
            self.inventory  # noqa: B018 - reading it is the check

    def scope(self, queryset: Any) -> Any:
        return queryset.filter(**{self.inventory_path: self.inventory})
