"""A page of a list inside an API answer that holds other things too."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from inventory.api.protocol import Pagination

PAGING = [OpenApiParameter("page", int), OpenApiParameter("page_size", int)]


def paged(request: Request, items: Any) -> tuple[Any, dict[str, Any]]:
    """The page's items, and the answer's `count`, `next` and `previous`."""
    pages = Pagination()
    shown: Any = pages.paginate_queryset(items, request)
    return shown, {"count": len(items), "next": pages.get_next_link(), "previous": pages.get_previous_link()}
