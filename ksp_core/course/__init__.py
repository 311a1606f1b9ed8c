"""The course: Markdown chapters, with figures and numbers from real runs.

`chapters` reads them into the data of `parts`, from which `page` and `lecture` make their files.
"""
