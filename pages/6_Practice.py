from ksp_core.ui import practice_page

practice_page.show()
