"""Reading and writing instances and traces. Bad input raises `InputError`, and nothing else."""

from ksp_core.formats.reading import instance_of, load, read_bytes, read_file, read_text
from ksp_core.formats.writing import write_json, write_trace

__all__ = [
    "instance_of",
    "load",
    "read_bytes",
    "read_file",
    "read_text",
    "write_json",
    "write_trace",
]
