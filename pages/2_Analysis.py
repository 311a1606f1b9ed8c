from ksp_core.ui.analysis_page.page import show

show()
