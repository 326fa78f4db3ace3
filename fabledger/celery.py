"""The Celery app: `celery --app fabledger.celery worker`."""

import logging
import os
from typing import Any

from celery import Celery, bootsteps, signals

from fabledger.preloading import preload

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fabledger.settings")

logger = logging.getLogger(__name__)
SECONDS_BETWEEN_SWEEPS = 5

app = Celery("fabledger")
app.config_from_object("django.conf:settings", namespace="CELERY")
# Web servers queue tasks from many threads, and only the default app is seen by all of them.
app.set_default()


@signals.worker_init.connect
def _before_forking(**_: object) -> None:
    preload()


def sweep() -> None:
    """An unfinished job whose queue is empty has lost its message, or its worker. Queue it again."""
    from django.db import connection

    from inventory.jobs import requeue_unfinished

    try:
        with app.connection_for_read() as broker:
            broker.ensure_connection(max_retries=0)
            requeue_unfinished(
                [queue for queue in app.conf.task_queues if not broker.default_channel.client.llen(queue)]
            )
    except Exception as error:  # Postgres or Redis is away. The next sweep tries again.
        logger.warning("Could not look for unfinished jobs: %s", error)
    finally:
        connection.close()  # This process forks the workers, which must not share its connection.


class Sweeper(bootsteps.StartStopStep):
    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, consumer: Any) -> None:
        self.timer = consumer.timer.call_repeatedly(SECONDS_BETWEEN_SWEEPS, sweep)

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()


app.steps["consumer"].add(Sweeper)
