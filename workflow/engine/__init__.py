"""Expressions, tables, steps, the state machine and the record. Nothing here knows of gears."""
