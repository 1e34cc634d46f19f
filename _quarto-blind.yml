project:
  output-dir: _output/blind
