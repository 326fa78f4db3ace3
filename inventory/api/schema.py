"""Adds to the OpenAPI schema what every route shares: its refusals and its tokens."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent

from inventory.api.protocol import NOT_FOUND

_MESSAGES = {"type": "array", "items": {"type": "string"}}
_ERRORS = {
    "type": "object",
    "required": ["errors"],
    "properties": {"errors": {"type": "object", "additionalProperties": _MESSAGES}},
}
_DETAIL = {"type": "object", "required": ["detail"], "properties": {"detail": {"type": "string"}}}
_REFUSALS = {
    "400": ("Bad input, with a message for each field.", _ERRORS),
    "401": ("No valid token.", _DETAIL),
    "403": ("Your role or your token does not allow this, or you owe a second factor.", _DETAIL),
    "404": (NOT_FOUND, _DETAIL),
    "409": ("The present state forbids it.", _DETAIL),
    "413": ("The request is too large.", _DETAIL),
    "415": ("The body is not of a type that this route takes.", _DETAIL),
    "429": ("Too many requests. `Retry-After` gives the seconds to wait.", _DETAIL),
    "503": ("The database is not answering. Try again.", _DETAIL),
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            for status, (description, schema) in _REFUSALS.items():
                refusal = {"description": description, "content": {"application/json": {"schema": schema}}}
                # Written out at each route, these would be half of the schema.
                shared = ResolvedComponent(f"Refusal{status}", "responses", refusal, status)
                self.registry.register_on_missing(shared)
                operation["responses"].setdefault(status, shared.ref)
        return operation

    def get_tags(self) -> list[str]:
        """The first part of the path below an inventory, so that the docs page is not one long list."""
        parts = [part.partition(".")[0] for part in self._tokenize_path()]
        return parts[1:2] if parts[0] == "inventories" and len(parts) > 1 else parts[:1]


class _TokenScheme(OpenApiAuthenticationExtension):
    target_class = "inventory.api.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {
            "type": "apiKey",
            "in": "header",
            "name": "Authorization",
            "description": "`Token ` and then the token.",
        }
