from ksp_core.ui.guide_page import show

show()
