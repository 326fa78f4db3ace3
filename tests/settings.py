from fabledger.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Only for tests that run in this process. Those that use the `stack` fixture have a real worker and broker.
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
CELERY_BROKER_URL = "memory://"
WHITENOISE_AUTOREFRESH = True
# Counting needs the database, which not every test has. tests/security and the `stack` fixture have the limits on.
THROTTLE_RATES = dict.fromkeys(THROTTLE_RATES)  # noqa: F405
