"""Puts hostile text wherever a user can type any, going by the declarations."""

from django.core.files.uploadedfile import SimpleUploadedFile

from estimation import catalog
from estimation.context import CALCULATOR, Context
from estimation.errors import InputError
from estimation.fields import SubstanceName, Table, Text
from estimation.photoresist.scenario import SECTION_6
from estimation.records.facility import FACILITY
from fabledger.demo import ESTIMATED, Demo, steps
from inventory.facilities import members
from inventory.ghg.models import SharedFactorSet
from inventory.materials.services import attach
from inventory.models import Inventory, Material
from inventory.records.storage import model_of, stored_kinds
from inventory.spreadsheets.files.opening import File
from inventory.spreadsheets.services import start_preview
from reporting.assessments.services import add_assessment
from reporting.checks.services import checked_findings, explain
from reporting.confidential import decisions as claims
from reporting.printing.services import start_printout
from reporting.review import agencies, decisions, queue, threads
from reporting.submissions.models import Status
from reporting.submissions.services import amend
from reporting.what_if.services import add_scenario
from tests.submissions import Office, sign

# A formula, the ends of an attribute and of CDATA, a tag, an entity, Typst, a template, a path, CSV and a header.
HOSTILE = "=1+1\"'><evil>&lt;]]>#panic()$*{{7}}\\../,;\r\nBcc:é"


def is_free(field):
    return isinstance(field, Text) and not field.pattern


def hostile(field, was=""):
    """As the field stores it. Texts that were alike stay alike, and those that differed still do."""
    was = was[-(field.max_length - len(HOSTILE)) :] if field.max_length > len(HOSTILE) else ""
    return field.clean((HOSTILE + was)[: field.max_length], CALCULATOR)


def demo_inventories():
    """The demo's records, which feed every report, before they are estimated."""
    demo = Demo()
    for step in steps():
        if step.POSITION < ESTIMATED:
            step.load(demo)
    return demo.inventories


def poison(inventory):
    """Every free text but those that the arithmetic or a check reads, so that it can still be submitted."""
    is_read = {"county", "state", "postal_code", "contact_phone", "agency_facility_id", "use", "verified_gas"}
    for record in [inventory, *(one for sheet in stored_kinds() for one in records_of(inventory, sheet))]:
        kind = FACILITY if record is inventory else record.kind
        fields = [field for field in kind.fields if is_free(field) and field.name not in is_read]
        if record is inventory or kind.sheet not in ("substances", "npi_substances"):
            changes = {field.name: hostile(field, getattr(record, field.name)) for field in fields}
            type(record).objects.filter(pk=record.pk).update(**changes)
    inventory.refresh_from_db()


def records_of(inventory, sheet):
    return model_of(sheet).objects.filter(inventory=inventory)


def one_of_everything(site, programme, year):
    """A record of each kind and an estimate by each method with text in it. Every text and substance is hostile."""
    context = Context(programme, year)

    def cells(fields):
        return {field.name: value for field in fields if (value := cell(field))}

    def cell(field):
        if is_free(field) or isinstance(field, SubstanceName):
            return hostile(field)
        if isinstance(field, Table):
            return [cells(field.columns)]
        is_needed = field.required or field.name == "hap"
        for typed in (field.example, *getattr(field, "choices", ()), "1", "unknown") if is_needed else ():
            try:
                if cleaned := field.clean(typed, context):
                    return cleaned
            except InputError:
                continue
        return ""

    inventory, made = site.empty(year, programme=programme), {}
    Inventory.objects.filter(pk=inventory.pk).update(**cells(filter(is_free, FACILITY.fields)))
    for sheet, kind in stored_kinds().items():
        if kind.applies_to(context):
            references = {field.name: made.get(field.sheet) for field in kind.references}
            made[sheet] = model_of(sheet).objects.create(inventory=inventory, **cells(kind.fields) | references)
    for method in catalog.methods().values():
        if method.as_estimate and (texts := cells(filter(is_free, method.inputs))):
            given = {"method": method.id, "pollutant": made["estimates"].pollutant, "role": "comparison"}
            inputs = {name: value for name, value in method.example.items() if isinstance(value, str)} | texts
            model_of("estimates").objects.create(inventory=inventory, source=made["sources"], inputs=inputs, **given)
    inventory.refresh_from_db()
    return inventory


def file_and_review(site, inventory):
    """Two versions, with everything that the facility and the agency can write along the way."""
    office = Office().take_on(site)
    manager, reviewer = office.administrator, office.reviewer
    agencies.rename_agency(agency=office.agency, name=HOSTILE, user=manager)
    agencies.invite_facility(
        agency=office.agency, values={"facility_name": HOSTILE, "email": "a@example.com"}, user=manager
    )
    type(office.agency).objects.update(code=hostile(agencies.CODE))
    queue.remind(agency=office.agency, year=inventory.year, user=reviewer)
    material = Material.objects.filter(inventory=inventory).first()
    paper = SimpleUploadedFile("x.pdf", b"%PDF")
    paper._name = f"{HOSTILE}.pdf"  # Django would keep only what follows the last slash.
    attach(inventory=inventory, material=material, file=paper, user=site.preparer, via="test")
    version = submit(site, inventory)
    source = version.run.snapshot().records["sources"][0]["source"]
    device = {"kind": "add_device", "source": source, "pollutant": "VOC", "efficiency": 95}
    changes = [device | {"device": f"{HOSTILE}new", "technology": HOSTILE}]
    add_scenario(inventory=inventory, values={"name": HOSTILE, "changes": changes}, user=site.preparer)
    thread = threads.open_thread(submission=version, sheet="sources", record=source, text=HOSTILE, user=reviewer)
    threads.reply(thread=thread, action="commented", text=HOSTILE, user=site.preparer)
    claim = claims.claims_of(version.run)[0]
    rejection = {"material": claim.material, "covers": claim.covers, "reason": HOSTILE}
    claims.decide(submission=version, values=rejection, user=reviewer)
    decisions.decide(submission=version, verdict=Status.RETURNED, reasons=HOSTILE, user=reviewer)
    amend(inventory=Inventory.objects.get(pk=inventory.pk), user=site.preparer)
    inventory.refresh_from_db()
    site.add(inventory, "materials", material=f"{HOSTILE}new")
    return submit(site, inventory), office


def submit(site, inventory):
    run = site.estimate(inventory)
    assert [one.message for one in checked_findings(run) if one.level == "error" and one.blocks_submission] == []
    for finding in checked_findings(run):
        if finding.level == "warning" and finding.blocks_submission:
            explain(inventory=inventory, key=finding.key, text=HOSTILE, user=site.preparer)
    return sign(site, inventory, run, name=HOSTILE, title=HOSTILE, note=HOSTILE)


def the_rest(site, inventory):
    """What belongs to no record. Gives the pages that no link leads to."""
    user = site.certifier
    members.invite(facility=site.facility, email="=a'+{b}@example.com", role="viewer", user=user)
    add_assessment(values=dict.fromkeys(("name", "chemical", "notes"), HOSTILE) | {"inputs": SECTION_6}, user=user)
    cells = [["cvd", "N2O", "", "0.5"]]
    SharedFactorSet.objects.create(table="I-8", edition="from_2025", citation=HOSTILE, cells=cells)
    site.facility.purchase_mappings.create(name=HOSTILE, mapping={"columns": {}, "parts": {}})
    quoted = '"{}"'.format(HOSTILE.replace('"', '""'))
    previews = [
        start_preview(
            file=File(f"{HOSTILE}.csv", rows.encode()), inventory=inventory, options={"sheet": "stacks"}, user=user
        )
        for rows in (f"stack,description\n{quoted}x,{quoted}\n", f"stack,height,{quoted}\nS,{quoted},{quoted}\n")
    ]
    printout = start_printout(inventory=inventory, run=None, form="a", units="", user=user)
    return [*(("import-preview", preview.pk) for preview in previews), ("printout", printout.pk)]
