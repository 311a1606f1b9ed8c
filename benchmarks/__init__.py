"""What `python -m benchmarks` measures. docs/performance.md has the method and the figures."""
