"""Notes and errors cross between processes, and an `InputError` is an ordinary exception."""

import copy
import pickle

import pytest

from ksp_core.model.errors import InputError
from ksp_core.model.notes import Fix, Note

DOUBT = Note("header", "Line 1 was read as a set.", Fix("If not", "header", True), is_doubt=True)
COPIERS = [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]


@pytest.mark.parametrize("copied", COPIERS)
def test_the_copy_of_a_note_is_the_same_note(copied):
    note = copied(DOUBT)
    assert (note, vars(note)) == (DOUBT, vars(DOUBT))


@pytest.mark.parametrize("copied", COPIERS)
def test_the_copy_of_an_error_keeps_its_fixes_and_says_its_place_once(copied):
    error = copied(InputError(DOUBT, place="Line 2"))
    assert (error.args, error.fixes) == ((f"Line 2: {DOUBT}",), DOUBT.fixes)
    assert str(error.within("a.csv")) == f"a.csv: Line 2: {DOUBT}"


@pytest.mark.parametrize("copied", COPIERS)
@pytest.mark.parametrize("args", [(), ("Too few.",), ("Too few.", 2), (3,)])
def test_an_error_takes_the_arguments_of_any_value_error(args, copied):
    for error in (InputError(*args), copied(InputError(*args))):
        assert (error.args, str(error), error.fixes) == (args, str(ValueError(*args)), ())
