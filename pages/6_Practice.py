from ksp_core.ui.practice_page import show

show()
