// The report as a PDF. All text arrives as JSON strings, which Typst sets as they are.
#let report = json(bytes(sys.inputs.page))
#let muted = rgb("#56616f")

#set document(title: report.title, author: report.product)
#set text(font: report.fonts, size: 9.5pt, fill: rgb("#1c2430"), lang: "en", hyphenate: false, ligatures: false)
#set page(paper: "a4", margin: (x: 18mm, top: 18mm, bottom: 20mm), footer: context {
  set text(size: 8pt, fill: muted)
  report.title.clusters().slice(0, calc.min(80, report.title.clusters().len())).join()
  h(1fr)
  [#report.product · page #counter(page).display("1 of 1", both: true)]
})
#show heading.where(level: 1): it => block(
  width: 100%, above: 2em, below: 0.9em, inset: (bottom: 5pt), stroke: (bottom: 1pt + rgb("#0072b2")), sticky: true,
  text(size: 13pt, it.body),
)
#show heading.where(level: 2): it => block(above: 1.6em, below: 0.8em, sticky: true, text(size: 10.5pt, it.body))

// A name without spaces must still break inside its cell.
#let long-word = regex("\\S{24,}")
#let breakable(words) = words.replace(long-word, long => long.text.clusters().join("\u{200b}"))

#let marked(paper, edge, body) = block(width: 100%, inset: 9pt, fill: paper, stroke: (left: 3pt + edge), body)

#let data-table(part) = layout(room => {
  let cell(row, column, words) = if column == part.bar_column {
    box(width: 60pt, {
      place(left + horizon, rect(width: part.bars.at(row) * 100%, height: 10pt, fill: rgb("#bcdaf0")))
      words
    })
  } else if not part.numeric.at(column) {
    breakable(words)
  } else if words.contains(" ") or words.contains("-") {  // a figure stays on one line
    context box(width: measure(words).width, words)
  } else { words }
  let made(header, rows, size, columns: auto) = text(size: size, table(
    columns: if columns == auto { header.len() } else { columns },
    inset: (x: 0.75em, y: 0.42em),
    align: (column, row) => (if part.numeric.at(column) { right } else { left }) + (if row == 0 { bottom } else { top }),
    fill: (_, row) => if row == 0 { rgb("#e8edf3") },
    stroke: (_, _) => (bottom: 0.5pt + rgb("#e0e4ea")),
    table.header(..header.map(words => strong(breakable(words)))),
    ..rows.enumerate().map(((row, cells)) => cells.enumerate().map(((column, words)) => cell(row, column, words))).flatten(),
  ))
  let longest(words) = words.fold("", (best, word) => if word.len() > best.len() { word } else { best })
  let width(words) = measure(text(size: 8.5pt, words)).width + 1.5 * 8.5pt + 1pt
  // A column needs room for its longest word or figure, and would like room for its longest line.
  let (needs, likes) = array.zip(..part.header.enumerate().map(((column, title)) => {
    let line = longest(part.rows.map(cells => cells.at(column)))
    let least = if part.numeric.at(column) { line } else { "n" * calc.min(line.len(), 14) }
    let bar = if column == part.bar_column { 74pt } else { 0pt }
    let need = calc.max(width(strong(breakable(longest(title.split())))), width(least), bar)
    (need, calc.max(need, 0.7 * width(strong(title)), calc.min(width(line), 260pt)))
  }), exact: true)
  let spare = room.width - needs.sum()
  if measure(made(part.header, part.rows, 8.5pt)).width <= room.width {
    made(part.header, part.rows, 8.5pt)
  } else if spare <= 0pt {  // the type shrinks
    made(part.header, part.rows, 8.5pt * (room.width / needs.sum()), columns: needs.map(need => need / 1pt * 1fr))
  } else {
    let wishes = needs.zip(likes).map(((need, like)) => like - need + 1pt)
    let columns = needs.zip(wishes).map(((need, wish)) => need + spare * (wish / wishes.sum()))
    made(part.header, part.rows, 8.5pt, columns: columns)
  }
})

#text(fill: muted)[Redundancy allocation report]
#block(above: 0.8em, below: 1.2em, text(size: 20pt, weight: "bold", breakable(report.title)))

#for part in report.blocks {
  if part.kind == "heading" {
    heading(level: part.level, breakable(part.text))
  } else if part.kind == "paragraph" {
    // Small print explains what follows it.
    if part.small { block(sticky: true, text(size: 8pt, fill: muted, breakable(part.text))) } else { block(sticky: part.leading, breakable(part.text)) }
  } else if part.kind == "bullets" {
    let lines = list(spacing: 0.9em, ..part.lines.map(breakable))
    if part.caution { marked(rgb("#fdf3e1"), rgb("#d55e00"), lines) } else { lines }
  } else if part.kind == "callout" {
    marked(rgb("#eaf3fa"), rgb("#0072b2"), text(size: 11.5pt, breakable(part.text)))
  } else if part.kind == "figures" {
    block(above: 1.4em, par(leading: 1.2em, part.rows.map(((name, words)) => box(inset: (right: 22pt), stack(
      spacing: 6pt, text(size: 8pt, fill: muted, breakable(name)), text(size: 13pt, weight: "bold", words),
    ))).join(" ")))
  } else if part.kind == "pagebreak" {
    pagebreak(weak: true)
  } else if part.kind == "facts" {
    block(breakable: part.rows.any(((_, words)) => words.len() > 500), grid(
      columns: (auto, 1fr), column-gutter: 14pt, row-gutter: 7pt,
      ..part.rows.map(((name, words)) => (text(fill: muted, breakable(name)), breakable(words))).flatten(),
    ))
  } else if part.kind == "table" {
    block(breakable: part.rows.len() > 15 or part.rows.flatten().any(words => words.len() > 60), data-table(part))
  } else {
    // Pictures share one scale, and shrink further only where the page is too small.
    let fitted = layout(room => {
      let natural = measure(image(bytes(part.svg), format: "svg"))
      let factor = calc.min(0.87, room.width / natural.width, 0.92 * (room.height / natural.height))
      image(bytes(part.svg), format: "svg", width: natural.width * factor)
    })
    if part.last { block(height: 1fr, above: 1.8em, fitted) } else { fitted }
  }
}
