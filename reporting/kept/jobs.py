"""What the busiest pages need of a run. For a large one a worker works it out, so that no request waits for it."""

from datetime import timedelta
from typing import Any, Self

from django.db import models
from django.utils import timezone

from inventory.jobs import Job
from reporting.kept.lists import release
from reporting.runs.models import Run

HEAVY_FROM_LINES = 3000
_RETRY_AFTER = timedelta(minutes=1)


class KeptJob(Job):
    """A subclass gives `basis_for` and `compute`, and a unique constraint on `run` and `basis`."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="+")
    basis = models.TextField(help_text="The release that worked it out, and what it depends on besides the run.")
    content = models.JSONField(default=dict)

    class Meta:
        abstract = True

    @classmethod
    def basis_for(cls, run: Run) -> str:
        raise NotImplementedError

    @classmethod
    def of(cls, run: Run, *, wait: bool = False) -> Self:
        """That of a large run may be unfinished, or have failed, unless the caller will `wait` for it."""
        basis, own = f"{release()}: {cls.basis_for(run)}", cls._default_manager.filter(run=run)
        job, is_new = own.get_or_create(run=run, basis=basis, defaults={"requested_by_id": run.requested_by_id})
        job.run = run
        if is_new:
            own.exclude(basis=basis).delete()
        if job.status == cls.Status.FAILED and job.finished_at:
            if wait or job.finished_at < timezone.now() - _RETRY_AFTER:
                own.filter(pk=job.pk).delete()
                return cls.of(run, wait=wait)
        elif not job.is_finished and (wait or not job.is_heavy):
            job.perform_here()
            # Read again: the content is then as JSON gives it back, and another process may have finished first.
            return cls.of(run, wait=wait)
        elif is_new:
            job.enqueue()
        return job

    @property
    def is_heavy(self) -> bool:
        return self.run.line_count >= HEAVY_FROM_LINES

    @property
    def is_done(self) -> bool:
        return self.status == self.Status.DONE

    def store(self, outcome: dict[str, Any]) -> None:
        self.content = outcome
