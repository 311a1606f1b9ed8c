"""Sets as people type them and as spreadsheets save them.

    text → statements (and brackets) → cells → labeled → headings → layouts → lumps → members

Each stage notes what it assumed, or else refuses and names the option that settles the matter.
"""
