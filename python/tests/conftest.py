from importlib.util import find_spec

from hypothesis import HealthCheck, settings

# `--hypothesis-profile=NAME` picks one. CI takes the last before a release.
for name, examples in ("brief", 20), ("seeded", 100), ("thorough", 300):
    settings.register_profile(
        name, derandomize=True, database=None, deadline=None,
        max_examples=examples, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")

# It needs PyTorch and JAX, and runs where it is named.
collect_ignore = ["test_tensors.py"]


def pytest_configure(config):
    """A dropped unit fails its test. Not every environment has Pint."""
    if find_spec("pint"):
        config.addinivalue_line(
            "filterwarnings", "error::pint.UnitStrippedWarning")
