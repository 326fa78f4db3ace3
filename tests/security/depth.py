"""Generated examples are few, and the same on every run. FUZZ_DEPTH multiplies them, and FUZZ_SEED gives others."""

import os

from hypothesis import HealthCheck, Phase, seed, settings

DEPTH = int(os.environ.get("FUZZ_DEPTH", "1"))
SEED = int(os.environ.get("FUZZ_SEED", "1"))


def seeded(examples, *, shrink=True):
    limits = settings(
        database=None,
        deadline=None,
        max_examples=examples,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, *[Phase.shrink] * shrink],
    )
    return lambda test: seed(SEED)(limits(test))
