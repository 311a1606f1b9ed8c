"""What lies below an instance: from values, in a file or in a program, to its clean sets.

    containers (lists, dicts), tables, matrices, graphs, json_values → cleaning → `CleanSets`

`Instance` and the readers of files both build on `CleanSets`, so they treat odd input alike.
Nothing here imports the instance. Its modules are loaded on first use, to keep the start quick.
"""

Element = int | str

#: Of an instance's own form in JSON.
INSTANCE_VERSION = 1
