"""Color coding in two stories: its idea (`idea.py`), and one search of any run (`story.py`)."""
