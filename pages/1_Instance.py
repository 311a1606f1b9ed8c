from ksp_core.ui.instance_page.page import show

show()
