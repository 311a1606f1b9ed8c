from ksp_core.ui.compare_page.page import show

show()
