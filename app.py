"""The entry point: `streamlit run app.py` opens the explorer."""

from ksp_core.ui.explorer_page.page import show

show()
