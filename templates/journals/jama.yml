# Check the journal's current instructions before you submit: none of these rules was read in
# them. `certainty` is verified (read in the journal's own guide or a copy of it),
# secondary (read elsewhere) or unverified. To change a rule, extend this file or copy it.
name: JAMA

decimal:
  mark: "."
  certainty: secondary
  source: gtsummary 2.1.0, R/theme_gtsummary.R.

thousands:
  separator: "\u202f"   # a thin space that does not break a line
  from_digits: 5
  certainty: unverified
  source: Recalled. gtsummary 2.1.0, R/theme_gtsummary.R, has a comma.

p_digits:
  decimals: 2
  significant: 1
  certainty: secondary
  source: JMIR's Guidelines for Reporting Statistics (undated), which cite the AMA manual.

p_limits:
  floor: 0.001
  ceiling: 0.99
  certainty: secondary
  source: >-
    JMIR's Guidelines for Reporting Statistics (undated), which cite the AMA manual, for the
    floor. The ceiling is recalled.

p_text:
  letter: P
  leading_zero: false
  italic: true
  certainty: secondary
  source: >-
    JMIR's Guidelines for Reporting Statistics (undated), which cite the AMA manual, for the zero.
    The italic capital is recalled.

intervals:
  separator: "-"
  negative: " to "
  certainty: unverified
  source: Recalled. gtsummary 2.1.0, R/theme_gtsummary.R, has "to" throughout.

footnotes:
  marks: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, r, s, t, u, v, w, x, y, z]
  certainty: unverified
  source: Recalled. There is no q, as figures have no superscript for it.

counts:
  wording: No. (%)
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
  dpi: 350
  certainty: unverified
  source: The resolution is that recalled for photographs. The size is about a full page.

supplement:
  table: eTable {n}
  figure: eFigure {n}
  certainty: unverified
  source: Recalled from the journal's pages and instructions.
