"""The entry point: `streamlit run app.py` opens the explorer."""

from ksp_core.ui import explorer_page

explorer_page.show()
