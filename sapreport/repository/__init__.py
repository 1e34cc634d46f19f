"""Pools many trials' data: map, query, load, verify, promote and freeze."""
