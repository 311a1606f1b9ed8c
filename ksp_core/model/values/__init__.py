"""What lies below an instance: from values, in a file or in a program, to its clean sets.

    containers (lists, dicts), tables, matrices, graphs, json_values → cleaning → `CleanSets`

`Instance` and the readers of files both build on `CleanSets`, so they treat odd input alike.
"""
