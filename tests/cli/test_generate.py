import pytest
from click.testing import CliRunner

from ksp_core import formats
from ksp_core.cli import main
from ksp_core.generators.catalog import GENERATORS


def generate(*arguments):
    return CliRunner().invoke(main, ["generate", *arguments])


@pytest.mark.parametrize("name", GENERATORS)
def test_k_n_and_seed_give_the_generators_instance_as_native_json(name):
    size = GENERATORS[name].parameters[1].name
    result = generate(name, "--k", "4", "--n", "5", "--seed", "9")
    assert formats.read_text(result.stdout) == GENERATORS[name].make(k=4, seed=9, **{size: 5})


def test_the_lower_bound_has_a_as_its_start_and_b_as_its_reference():
    instance = formats.read_text(generate("lower-bound", "--k", "5", "--n", "2").stdout)
    assert (len(instance.start), len(instance.reference)) == (6, 12)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("random --sets 50 --elements 5", "3-sets is 10, so there cannot be 50"),
        ("random --n 1000000000", "--sets or --n must be a whole number from 1 to 20,000"),
        ("hurkens-schrijver --swap-size 6", "--swap-size must be a whole number from 1 to 5"),
        ("lower-bound --k 2", "k must be a whole number from 3"),
    ],
)
def test_impossible_parameters_exit_with_2_and_print_no_instance(arguments, message):
    result = generate(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
