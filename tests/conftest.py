import pytest


@pytest.hookimpl(tryfirst=True)  # before -m chooses among the tests
def pytest_collection_modifyitems(items):
    for item in items:
        if "app_address" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
