"""k-core pruning."""
