# Check the journal's current instructions before you submit: none of these rules was read in
# them. `certainty` is verified (read in the journal's own guide or a copy of it),
# secondary (read elsewhere) or unverified. To change a rule, extend this file or copy it.
name: The Lancet

decimal:
  mark: "·"
  certainty: verified
  source: A copy of the Lancet's formatting guidelines for electronic submission (2012).

thousands:
  separator: "\u202f"   # a thin space that does not break a line
  from_digits: 5
  certainty: secondary
  source: gtsummary 2.1.0, R/theme_gtsummary.R, for the space. The five digits are recalled.

p_digits:
  decimals: 2
  significant: 2
  certainty: secondary
  source: Author guidance quoted in github.com/ddsjoberg/gtsummary/issues/1442 (2023).

p_limits:
  floor: 0.0001
  ceiling: 0.99
  certainty: secondary
  source: >-
    Author guidance quoted in github.com/ddsjoberg/gtsummary/issues/1442 (2023), for the floor. No
    rule is known for the ceiling.

p_text:
  letter: p
  leading_zero: true
  certainty: secondary
  source: Author guidance quoted in github.com/ddsjoberg/gtsummary/issues/1442 (2023).

intervals:
  separator: "–"
  negative: " to "
  certainty: unverified
  source: Recalled. gtsummary 2.1.0, R/theme_gtsummary.R, has "to" throughout.

footnotes:
  marks: ["*", †, ‡, §, ¶, ‖]
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

counts:
  wording: n (%)
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

fonts:
  typeface: Times New Roman
  size: 10
  figures: Times New Roman
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

figures:
  width_mm: 180
  height_mm: 230
  dpi: 300
  certainty: unverified
  source: >-
    A copy of its information for authors (2012) asks that photographs have at least 300 dpi and
    be 107 mm wide. The size here is about a full page.

supplement:
  table: Table S{n}
  figure: Figure S{n}
  certainty: unverified
  source: No rule is known. This is a usual choice.
