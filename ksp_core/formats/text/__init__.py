"""Sets as people type them and as spreadsheets save them.

    text → statements (and brackets) → cells → headings → one of the layouts → members

Each stage notes what it assumed. Where two readings are about as likely it assumes nothing, and
names the option that settles the matter.
"""
