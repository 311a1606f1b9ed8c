"""How bad can it get? Stuck packings that are as far from the optimum as we can find."""
