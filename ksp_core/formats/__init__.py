"""Reading and writing instances and traces. Bad input raises `InputError`, and nothing else."""

from ksp_core.formats.native import instance_from_json, write_json
from ksp_core.formats.reading import instance_of, load, read_bytes, read_file, read_text
from ksp_core.formats.traces import write_trace

__all__ = [
    "instance_from_json",
    "instance_of",
    "load",
    "read_bytes",
    "read_file",
    "read_text",
    "write_json",
    "write_trace",
]
