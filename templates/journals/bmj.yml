# Check the journal's current instructions before you submit: none of these rules was read in
# them. `certainty` is verified (read in the journal's own guide or a copy of it),
# secondary (read elsewhere) or unverified. To change a rule, extend this file or copy it.
name: The BMJ

decimal:
  mark: "."
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

thousands:
  separator: "\u202f"   # a thin space that does not break a line
  from_digits: 5
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

p_digits:
  decimals: 2
  significant: 1
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

p_limits:
  floor: 0.001
  ceiling: 0.99
  certainty: unverified
  source: The floor is recalled. No rule is known for the ceiling.

p_text:
  letter: P
  leading_zero: true
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

intervals:
  separator: " to "
  negative: " to "
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

footnotes:
  marks: ["*", †, ‡, §, ¶]
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

counts:
  wording: No (%)
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

fonts:
  typeface: Arial
  size: 10
  figures: Arial
  certainty: unverified
  source: No rule is known. This is a usual choice.

figures:
  width_mm: 180
  height_mm: 230
  dpi: 300
  certainty: unverified
  source: The resolution is that recalled for photographs. The size is about a full page.

supplement:
  table: Supplementary table {n}
  figure: Supplementary figure {n}
  certainty: unverified
  source: Recalled from the journal's pages and instructions.
