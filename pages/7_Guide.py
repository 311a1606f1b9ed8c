from ksp_core.ui import guide_page

guide_page.show()
