from ksp_core.ui import analysis_page

analysis_page.show()
