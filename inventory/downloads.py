"""Files for the user to save. None is ever shown inside the site, where it could act as the user."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(content: bytes | str, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    safe_name = re.sub(r'[\x00-\x1f\x7f\\/:*?"<>|]+', "_", name)
    disposition = content_disposition_header(True, safe_name) or "attachment"
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition, "Cache-Control": "private"})
