"""One set per line, as people type it and as spreadsheets save it.

    text → statements → rows of cells → without headings → without name columns → members

Each stage notes what it assumed. Where two readings are about as likely it assumes nothing, and
names the option that settles the matter.
"""
