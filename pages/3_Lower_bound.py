from ksp_core.ui.lower_bound_page import show

show()
