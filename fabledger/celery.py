"""The Celery app: `celery --app fabledger.celery worker`."""

import os
from typing import Any

from celery import Celery
from celery.signals import worker_ready

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fabledger.settings")

app = Celery("fabledger")
app.config_from_object("django.conf:settings", namespace="CELERY")
# Web servers queue tasks from many threads, and only the default app is seen by all of them.
app.set_default()


@worker_ready.connect
def resume_unfinished_jobs(**_: Any) -> None:
    from inventory.jobs import requeue_unfinished

    requeue_unfinished()
