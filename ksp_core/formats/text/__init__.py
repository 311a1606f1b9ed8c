"""Sets as people type them and as spreadsheets save them. `reader.py` takes them through

    statements (and brackets) → cells → remarks → headings → layouts → inner_lists → members

Each stage notes what it assumed, or else refuses and names the option that settles the matter.
Then `doubts.py` judges the result.
"""
