"""What can be shown. A view has `analysis` compute what it needs, and hands that to a story."""
