project:
  output-dir: _output/masked
