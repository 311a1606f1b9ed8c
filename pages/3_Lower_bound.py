from ksp_core.ui import lower_bound_page

lower_bound_page.show()
