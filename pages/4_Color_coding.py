from ksp_core.ui import coloring_page

coloring_page.show()
