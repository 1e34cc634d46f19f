# `quarto render` writes shells; `--profile` picks simulated, blind, masked or final.
project:
  pre-render: sapreport prerender
  output-dir: _output/shell
  render: [reports/*/report.qmd]

profile:
  group: [shell, simulated, blind, masked, final]

# The pre-render step writes everything in _sap/.
filters:
  - at: pre-ast
    path: _sap/filter/sap.lua

lang: en-GB
syntax-highlighting: none
format:
  html:
    template: _sap/layout/report.html
    template-partials: [_sap/layout/report.css]
    theme: none
    minimal: true
    embed-resources: true
    html-math-method: mathml
  docx:
    template: _sap/layout/report.openxml
    reference-doc: _sap/reference.docx
  typst:
    template-partials: [_sap/layout/typst-show.typ]
    font-paths: [/_sap/fonts]
    shift-heading-level-by: 0
