"""`python -m ksp_core` is the `ksp` command."""

from ksp_core.cli import main

if __name__ == "__main__":
    main(prog_name="ksp")
