# Check the journal's current instructions before you submit: none of these rules was read in
# them. `certainty` is verified (read in the journal's own guide or a copy of it),
# secondary (read elsewhere) or unverified. To change a rule, extend this file or copy it.
name: The New England Journal of Medicine

decimal:
  mark: "."
  certainty: secondary
  source: gtsummary 2.1.0, R/theme_gtsummary.R.

thousands:
  separator: ","
  from_digits: 5
  certainty: secondary
  source: gtsummary 2.1.0, R/theme_gtsummary.R, for the comma. The five digits are recalled.

p_digits:
  decimals: 2
  significant: 1
  certainty: secondary
  source: Quoted by Aguinis, Vassar and Wayant, doi:10.1136/bmjebm-2019-111264.

p_limits:
  floor: 0.001
  ceiling: 0.99
  certainty: secondary
  source: >-
    Quoted by Aguinis, Vassar and Wayant, doi:10.1136/bmjebm-2019-111264, for the floor. No rule
    is known for the ceiling.

p_text:
  letter: P
  leading_zero: true
  certainty: secondary
  source: >-
    Quoted by Aguinis, Vassar and Wayant, doi:10.1136/bmjebm-2019-111264, for the zero. The
    capital is recalled.

intervals:
  separator: " to "
  negative: " to "
  certainty: secondary
  source: gtsummary 2.1.0, R/theme_gtsummary.R.

footnotes:
  marks: ["*", †, ‡, §, ¶, ‖]
  certainty: unverified
  source: Recalled from the journal's pages and instructions.

counts:
  wording: no. (%)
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
  table: Table S{n}
  figure: Figure S{n}
  certainty: unverified
  source: Recalled from the journal's pages and instructions.
