"""Our own forms, which must open for good: an instance, a trace, a run to be checked, a link."""
