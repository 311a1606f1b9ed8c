from ksp_core.ui.coloring_page import show

show()
