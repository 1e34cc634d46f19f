// The look of the PDF: pages, title block, contents, headings and captions.

#let ink = rgb("#1f3550")
#let quiet = luma(90)
#let alert = rgb("#b00020")

#let sap-caption(body) = block(sticky: true, breakable: false, above: 18pt, below: 7pt, {
  strong(body)
})

// The mark is inside the caption, so that links and page numbers follow it to its page.
#let sap-heading(id, caption, subtitle) = sap-caption({
  [#metadata(id)#label(id)#caption]
  if subtitle != "" {
    linebreak()
    text(size: 1em - 1pt, weight: 100, subtitle)
  }
})

#let sap-table(caption, body) = {
  caption
  body
  v(18pt, weak: true)
}

#let sap-own-table(body) = block(below: 18pt, stroke: (y: 1pt), {
  set text(size: 1em - 1pt)
  show table.cell.where(y: 0): strong
  body
})

#let sap-figure(caption, picture, notes) = block(breakable: false, width: 100%, spacing: 18pt, {
  caption
  block(width: 100%, spacing: 7pt, align(center, picture))
  set text(size: 1em - 2pt)
  set par(leading: 0.5em, spacing: 0.65em)
  for (mark, words) in notes { par(if mark == "" { words } else [#super(mark) #words]) }
})

#let sap-entry(id, depth, is-display, body) = block(
  above: if depth == 1 and not is-display { 11pt } else { 6pt },
  below: 0pt,
  inset: (left: (depth - 1) * 14pt),
  breakable: false,
  link(label(id), {
    set text(size: if is-display { 1em - 1pt } else { 1em }, fill: black)
    set text(weight: "bold") if depth == 1 and not is-display
    grid(
      columns: (1fr, 22pt),
      align: (left, right + bottom),
      [#body #box(width: 1fr, text(weight: "regular", fill: quiet, repeat(gap: 2pt)[.]))],
      context counter(page).at(label(id)).first(),
    )
  }),
)

#let running-header(title, notice, stamp) = {
  set text(size: 8pt, fill: quiet)
  set par(leading: 4pt)
  grid(
    columns: (1fr, auto),
    column-gutter: 14pt,
    align: (left + bottom, right + bottom),
    title,
    text(size: 9pt, fill: alert, weight: "bold", notice),
    ..if stamp != [] { (grid.cell(colspan: 2, inset: (top: 4pt), stamp),) },
  )
}

#let running-footer = context {
  set text(size: 8pt, fill: quiet)
  align(center)[Page #counter(page).get().first() of #counter(page).final().first()]
}

#let title-block(title, subtitle, byline, date) = if title != [] {
  block(width: 100%, below: 18pt, inset: (bottom: 12pt), stroke: (bottom: 1pt + ink), {
    set par(spacing: 11pt, leading: 12pt)
    par(text(size: 20pt, weight: "bold", fill: ink, title))
    if subtitle != [] { par(text(size: 13pt, fill: quiet, subtitle)) }
    for line in (byline, date) { if line != [] { par(line) } }
  })
}

#let sap-report(
  title: [],
  running-title: [],
  subtitle: [],
  byline: [],
  date: [],
  abstract: [],
  notice: [],
  stamp: [],
  fonts: (),
  size: 10pt,
  paper: "a4",
  lang: "en",
  turned: false,
  contents: [],
  body,
) = {
  set document(title: title)
  set page(
    paper: paper,
    flipped: turned,
    margin: 2.5cm,
    numbering: "1",
    header: running-header(running-title, notice, stamp),
    footer: running-footer,
  )
  set text(font: fonts, size: size, lang: lang.split("-").first(), hyphenate: false)
  set par(justify: false, leading: 0.7em, spacing: 1.1em)
  set list(indent: 6pt, spacing: 0.8em)
  set enum(indent: 6pt, spacing: 0.8em)
  set table(stroke: none, inset: (x: 6pt, y: 4pt))
  set table.hline(stroke: 0.5pt)
  show raw.where(block: true): set block(fill: luma(243), width: 100%, inset: 8pt, radius: 0pt)
  show terms.item: it => block(breakable: false)[#strong(it.term) #pad(left: 18pt, it.description)]
  show quote.where(block: true): it => block(
    stroke: (left: 2pt + luma(200)),
    inset: (left: 10pt, y: 3pt),
    it.body,
  )
  show link: set text(fill: ink)
  show heading: set text(size: size, fill: ink)
  show heading: set block(above: 16pt, below: 9pt)
  show heading.where(level: 1): set text(size: size + 5pt)
  show heading.where(level: 1): set block(above: 24pt, below: 12pt)
  show heading.where(level: 2): set text(size: size + 2pt)

  title-block(title, subtitle, byline, date)
  abstract
  if contents != [] {
    heading(outlined: false)[Contents]
    contents
  }
  body
}
