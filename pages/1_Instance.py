from ksp_core.ui import instance_page

instance_page.show()
