"""Shares the suite between processes: `--dist loadgroup` keeps each group in one, and starts them in this order."""

import pytest

# The longest groups. One that was left for last would keep the other processes waiting.
FIRST = (
    "stack",
    "tests/fabledger/test_faults.py",
    "tests/access/test_every_route.py",
    "tests/security/test_schemathesis.py",
    "tests/security/test_hostile_text.py",
    "tests/released/test_released.py",
)


def group_of(test):
    """Its file, but that all who use the `stack` fixture share one, since each process would start its own."""
    return "stack" if "stack" in test.fixturenames else test.nodeid.partition("::")[0]


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for test in items:
        test.add_marker(pytest.mark.xdist_group(group_of(test)))
    yield
    # After pytest-django's own sorting, which this keeps within each group.
    items.sort(key=lambda test: FIRST.index(group) if (group := group_of(test)) in FIRST else len(FIRST))
