"""The groups of benchmarks, and what they share."""
