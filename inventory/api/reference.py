"""Serves the OpenAPI schema."""

from typing import Any, ClassVar

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView


class SchemaView(SpectacularAPIView):
    """Making the schema takes seconds and anyone may ask, so each process makes it once in each format."""

    _made: ClassVar[dict[str, bytes]] = {}

    @extend_schema(exclude=True)
    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        renderer = request.accepted_renderer
        if renderer.format not in self._made:
            self._made[renderer.format] = renderer.render(self.generator_class().get_schema(public=True))
        return HttpResponse(self._made[renderer.format], content_type=f"{renderer.media_type}; charset=utf-8")
