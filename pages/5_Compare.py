from ksp_core.ui import compare_page

compare_page.show()
