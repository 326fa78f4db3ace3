"""Work done on a Celery worker. Postgres holds each job's state, so the broker may lose or repeat a message."""

import gc
import logging
import time
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from celery import shared_task
from django.apps import apps
from django.conf import settings
from django.db import connection, models, transaction
from django.utils import timezone
from kombu.exceptions import OperationalError as BrokerError

from inventory.logs import logging_as

logger = logging.getLogger(__name__)

# A job that kills its worker, as by running out of memory, is not tried for ever.
MOST_ATTEMPTS = 3
_SECONDS_BETWEEN_REPORTS = 0.3
# A worker kept for the quick queue means that one facility's long job never holds up another's short one.
QUICK, HEAVY = "quick", "heavy"


class JobFailedError(Exception):
    """A failure whose message is for the user."""


class Job(models.Model):
    """A subclass gives `compute`, which may report progress, and `store`, which runs in one transaction."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    progress = models.PositiveSmallIntegerField(default=0, help_text="Percent")
    error = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    UNFINISHED: ClassVar = (Status.QUEUED, Status.RUNNING)
    _reported_at = 0.0

    class Meta:
        abstract = True

    @property
    def is_finished(self) -> bool:
        return self.status not in self.UNFINISHED

    @property
    def is_heavy(self) -> bool:
        """Whether it may take more than a second or two. A job that cannot tell says yes."""
        return True

    def compute(self) -> Any:
        raise NotImplementedError

    def store(self, outcome: Any) -> None:
        """Write what `compute` gave. The job's own fields are saved afterwards, in the same transaction."""
        raise NotImplementedError

    def enqueue(self) -> None:
        # Queued any sooner, the worker could look for the job before it exists.
        transaction.on_commit(self._send)

    def report(self, share: float) -> None:
        if time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            self._this().update(progress=round(share * 100))

    def begin(self) -> bool:
        """False if it has ended since it was read, as when a request did not wait for the worker."""
        self.status, self.attempts = self.Status.RUNNING, self.attempts + 1
        return bool(self._this().filter(status__in=self.UNFINISHED).update(status=self.status, attempts=self.attempts))

    def perform_here(self) -> None:
        outcome = self.compute()
        with transaction.atomic():
            if not self._this().select_for_update().filter(status__in=self.UNFINISHED).exists():
                return  # Deleted meanwhile, or finished by another worker after this one lost its hold.
            self.store(outcome)
            self.status, self.progress, self.finished_at = self.Status.DONE, 100, timezone.now()
            self.save()

    def fail(self, message: str) -> None:
        self.status, self.error, self.finished_at = self.Status.FAILED, message, timezone.now()
        unfinished = self._this().filter(status__in=self.UNFINISHED)
        unfinished.update(status=self.status, error=self.error, finished_at=self.finished_at)

    def publish(self) -> None:
        perform_job.apply_async((self._meta.label, self.pk), queue=HEAVY if self.is_heavy else QUICK)

    def _this(self) -> models.QuerySet[Any]:
        return type(self)._default_manager.filter(pk=self.pk)

    def _send(self) -> None:
        try:
            self.publish()
        except BrokerError:
            logger.exception("%s %s could not be queued", self._meta.label, self.pk)
            self.fail("The queue could not be reached, so this did not start. Nothing is lost: try again.")


@shared_task
def perform_job(label: str, pk: int) -> None:
    """Safe to deliver twice: one worker at a time holds the job, and a finished job is left alone."""
    with logging_as(f"{label}:{pk}"), _sole_hold(label, pk) as is_held:
        job = (
            apps.get_model(label)._default_manager.filter(pk=pk, status__in=Job.UNFINISHED).first() if is_held else None
        )
        if job is None:
            return
        if job.attempts >= MOST_ATTEMPTS:
            job.fail("The worker stopped each time that it tried this. Nothing is lost: try again.")
            return
        if not job.begin():
            return
        try:
            job.perform_here()
        except JobFailedError as error:
            job.fail(str(error))
        except Exception as error:
            logger.error("The job stopped: %r", error)
            if not connection.is_usable():
                raise  # The job is not at fault. It stays unfinished, so it is queued again once Postgres is back.
            job.fail("Something went wrong on our side, and it has been logged. Nothing is lost: try again.")
            raise
        if job.is_heavy:
            gc.collect()  # It may leave hundreds of megabytes in cycles, which the next job would add to.


def requeue_unfinished(queues: Collection[str]) -> None:
    """Publish again the unfinished jobs of these queues. One that a worker holds is left alone."""
    for model in apps.get_models():
        if issubclass(model, Job):
            for job in model._default_manager.filter(status__in=Job.UNFINISHED).iterator(chunk_size=5):
                if (HEAVY if job.is_heavy else QUICK) in queues:
                    with _sole_hold(model._meta.label, job.pk) as is_idle:
                        pass
                    if is_idle:
                        job.publish()


@contextmanager
def _sole_hold(label: str, pk: int) -> Iterator[bool]:
    """An advisory lock, which Postgres lets go of by itself if the worker dies."""
    key = [zlib.crc32(label.encode()) >> 1, pk % 2**31]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s::int, %s::int)", key)
        is_held: bool = cursor.fetchone()[0]
    try:
        yield is_held
    finally:
        if is_held and connection.is_usable():
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s::int, %s::int)", key)
