"""A stored run's exports. Pages and the API both come through here."""

from django.http import Http404, HttpResponse

from inventory.downloads import download
from reporting.checks.stored import agency_codes, codes_version, estimated_of
from reporting.exports.files import FILES, conversions, export
from reporting.exports.site import LeftOut, Site
from reporting.kept.lists import Lists, kept_lists
from reporting.runs.models import Run


class ExportNotes:
    """What stands in the way of each file, by its name, and what the files leave out and convert."""

    def __init__(self, run: Run, *, is_stale: bool) -> None:
        notes = kept_lists(run, ["exports", is_stale, codes_version()], lambda: _as_lists(_site_of(run, is_stale)))
        self.obstacles: dict[str, list[str]] = {name: list(notes[name]) for name in FILES}
        self.left_out = [LeftOut(*one) for one in notes["left out"]]
        self.conversions = notes["conversions"]


def export_file(run: Run, name: str, *, is_stale: bool) -> HttpResponse:
    if name not in FILES:
        raise Http404
    content = export(_site_of(run, is_stale), name)
    return download(content, f"{run.form_a['name']} {run.form_a['year']} {name}", FILES[name].media_type)


def _site_of(run: Run, is_stale: bool) -> Site:
    return Site(estimated_of(run), agency_codes(), is_stale=is_stale)


def _as_lists(site: Site) -> Lists:
    obstacles = {name: site.obstacles(file.standard) for name, file in FILES.items()}
    return {**obstacles, "conversions": conversions(site), "left out": site.left_out}
