"""Whether `HOSTILE` stayed text in a file of each kind. Each check gives the text that a reader would see."""

import csv
import io
import json
import re
import zipfile
from email import message_from_bytes, policy

import lxml.html
from lxml import etree
from pypdf import PdfReader

from reporting.exports.ff10 import COLUMNS

MAIL_HEADERS = {
    "Content-Type",
    "MIME-Version",
    "Content-Transfer-Encoding",
    "Subject",
    "From",
    "To",
    "Date",
    "Message-ID",
}


def check_html(content):
    assert not re.search(rb"<evil|1\+1\"'>|&gt;&lt;\]\]", content), re.search(rb".{0,80}evil.{0,20}", content)
    page = lxml.html.fromstring(content.decode())
    assert not page.xpath("//evil | //script[not(@src)] | //@style | //@*[starts-with(name(), 'on')]")
    assert not [link for link in page.xpath("//@href | //@src | //@action") if link.startswith(("=", "javascript"))]
    return " ".join([page.text_content(), *page.xpath("//input/@value")])


def check_pdf(content):
    """Typst would have stopped at `#panic()`, had it read that as code."""
    pdf = PdfReader(io.BytesIO(content))
    assert not {"/OpenAction", "/AA", "/Names"} & set(pdf.root_object)
    return pdf.pages[0].extract_text()


def check_xml(content):
    document = etree.fromstring(content)
    assert not document.xpath("//*[local-name() = 'evil']")
    return " ".join(document.itertext())


def check_csv(content):
    text = content.decode("utf-8-sig")
    is_ff10 = text.startswith("#FORMAT FF10")
    # SMOKE reads a line at a time, so FF10 may not break one inside quotes.
    rows = list(csv.reader(text.splitlines()[4:] if is_ff10 else io.StringIO(text, newline="")))
    assert {len(row) for row in rows} == {len(COLUMNS if is_ff10 else rows[0])}
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(("=", "@"))]
    return " ".join(cell for row in rows for cell in row)


def check_xlsx(content):
    """The audit workbook has formulas of its own, but none may hold a user's text."""
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        parts = [etree.fromstring(book.read(name)) for name in book.namelist() if name.endswith(".xml")]
    code = "//*[local-name() = 'f' or local-name() = 'definedName' or starts-with(local-name(), 'formula')]/text()"
    assert not [formula for part in parts for formula in part.xpath(code) if "evil" in formula]
    assert not [part for part in parts if part.xpath("//*[local-name() = 'evil']")]
    return " ".join(text for part in parts for text in part.itertext())


def check_zip(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            assert not {"..", ""} & set(name.split("/"))
            check_file_name(name.replace("/", "_"))
        # An attachment is the user's own file, whatever its name ends in.
        members = [name for name in archive.namelist() if "attachments/" not in name and kind_of(name) in CHECKS]
        return " ".join(CHECKS[kind_of(name)](archive.read(name)) for name in members)


def check_json(content):
    return json.dumps(json.loads(content), ensure_ascii=False)


def check_file_name(name):
    assert not re.search(r'[\x00-\x1f\\/:*?"<>|]', name), name


def check_mail(sent):
    message = message_from_bytes(sent.message().as_bytes(), policy=policy.default)
    assert set(message.keys()) == MAIL_HEADERS
    assert (message.get_content_type(), len(message["To"].addresses)) == ("text/plain", len(sent.recipients()))
    return message["Subject"]


def kind_of(name):
    return name.rpartition(".")[2]


CHECKS = {
    "html": check_html,
    "pdf": check_pdf,
    "xml": check_xml,
    "csv": check_csv,
    "xlsx": check_xlsx,
    "zip": check_zip,
    "json": check_json,
}
