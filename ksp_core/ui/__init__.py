"""The Streamlit side: one module or package a page, and the parts they share."""
