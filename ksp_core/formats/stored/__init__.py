"""Our own forms in JSON, which must open for good: an instance, a trace, a run to be checked."""
