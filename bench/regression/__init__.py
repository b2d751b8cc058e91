"""The parts of bench/nightly."""
