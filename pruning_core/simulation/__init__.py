"""Finite random graphs, pruned step by step."""
