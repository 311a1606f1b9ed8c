"""What every other layer shares: instances, improvements, traces and their checker."""
