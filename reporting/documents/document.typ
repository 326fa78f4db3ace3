// Lays out a Document from blocks.py. Every string comes from JSON, so none is ever read as markup.
#let doc = json(bytes(sys.inputs.document))
#let rule = 0.5pt + luma(130)
#let shade = luma(236)
#let muted = luma(85)
#let alarm = rgb("#a3231b")
// The section that a page ends in, so that a page which only continues a table still names its form.
#let current = state("section", doc.title)

#set document(title: doc.title + " - " + doc.header)
#set text(font: ("Source Sans Pro", "Libertinus Serif", "DejaVu Sans Mono"), size: 9.5pt)
#set par(leading: 0.45em, spacing: 0.8em)
#set page(
  paper: "us-letter",
  margin: (x: 0.6in, top: 0.9in, bottom: 0.75in),
  header: text(8.5pt, grid(
    columns: (1fr, auto), column-gutter: 1em, align: bottom,
    strong(doc.header), text(fill: alarm, strong(doc.stamp)),
  )),
  footer: context {
    let number = here().page() + doc.pages_before
    let count = if doc.is_whole [ of #counter(page).final().first()]
    text(8.5pt, fill: muted)[#current.get() #h(1fr) Page #number#count]
  },
)
#show heading.where(level: 1): it => block(
  width: 100%, fill: shade, stroke: 0.9pt, inset: 7pt, above: 1.6em, below: 0.9em, sticky: true, text(11.5pt, it.body),
)

// A very long word would otherwise run over the next column.
#let breakable(words) = if words.len() < 25 { words } else {
  words.replace(regex("\S{25,}"), long => long.text.clusters().chunks(4).map(part => part.join()).join("\u{200B}"))
}

#let cell-body(cell) = if type(cell) == str {
  if cell == "" { v(0.95em) } else { breakable(cell) }
} else {
  let body = breakable(cell.text)
  if cell.strong { body = strong(body) }
  if cell.detail != "" {
    body = [#body \ #text(7.5pt, fill: if cell.alert { alarm } else { muted }, breakable(cell.detail))]
  } else if cell.alert { body = text(fill: alarm, body) }
  body
}

#let show-table(part) = {
  set text(8.5pt)
  let width = part.columns.len()
  table(
    columns: part.columns.map(column => column.width * 1fr),
    align: (x, y) => (if part.columns.at(x).numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
    stroke: rule,
    inset: (x: 4pt, y: 4pt),
    fill: (x, y) => if y == 0 { shade },
    table.header(..part.columns.map(column => strong(column.title))),
    ..part.rows.map(row => if row.len() == 1 and width > 1 {
      (table.header(level: 2, table.cell(colspan: width, fill: luma(247), strong(cell-body(row.first())))),)
    } else {
      row.map(cell => table.cell(breakable: type(cell) == str and cell.len() > 400, cell-body(cell)))
    }).flatten(),
  )
}

#let show-fields(part) = grid(
  columns: (auto, 1fr) * part.across,
  column-gutter: (0.5em, 1.4em) * part.across,
  row-gutter: 0.5em,
  inset: (y: 2.5pt),
  ..part.pairs.map(((label, value)) => (
    text(fill: muted, label + ":"),
    grid.cell(stroke: (bottom: rule), breakable(value)),
  )).flatten(),
)

#let show-checklist(part) = for (label, ticked) in part.items {
  let mark = box(width: 9pt, height: 9pt, stroke: 0.6pt, if ticked { align(center + horizon, text(8pt, strong("X"))) })
  block(spacing: 0.6em, grid(columns: 2, column-gutter: 0.6em, align: horizon, mark, label))
}

#let show-paragraph(part) = if part.tone == "warning" {
  block(width: 100%, stroke: 0.8pt + alarm, inset: 6pt, text(fill: alarm, breakable(part.text)))
} else if part.tone == "small" { par(text(8pt, fill: muted, breakable(part.text))) } else { par(breakable(part.text)) }

#let show-figure(part) = image(bytes(part.svg), format: "svg", width: 100%, alt: part.description)

#let shows = (table: show-table, fields: show-fields, checklist: show-checklist, paragraph: show-paragraph, figure: show-figure)

// Sections that run on share a run of pages with the one before them.
#let runs = ()
#for section in doc.sections {
  if section.runs_on and runs.len() > 0 and runs.last().first().landscape == section.landscape {
    runs.last().push(section)
  } else { runs.push((section,)) }
}

#for run in runs {
  page(flipped: run.first().landscape, for section in run {
    heading(level: 1, breakable(section.title))
    current.update(section.title)
    for part in section.blocks {
      if part.title != "" { block(above: 1.3em, below: 0.6em, sticky: true, strong(part.title)) }
      block(width: 100%, below: 1em, shows.at(part.kind)(part))
    }
  })
}
