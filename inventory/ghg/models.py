"""The tables of the greenhouse gas records, and the factor sets that an administrator offers to every facility."""

from typing import Any

from django.db import models

from estimation.ghg.factors import Factor
from estimation.ghg.records import abatement, fabs, factors, stack_tests
from estimation.ghg.rule import EDITIONS
from inventory.ghg.consumption import refusing_negative_consumption
from inventory.models import User
from inventory.records.storage import Record, stores


@stores(fabs.FABS)
class Fab(Record):
    pass


@stores(fabs.LEDGERS)
class GasLedger(Record):
    def save(self, *args: Any, **kwargs: Any) -> None:
        advice = "If the containers returned are what is wrong, leave this blank until you have corrected them."
        with refusing_negative_consumption(self.inventory, self.key, "closing", advice):
            super().save(*args, **kwargs)


@stores(fabs.CONTAINERS)
class GasContainer(Record):
    def save(self, *args: Any, **kwargs: Any) -> None:
        cells = self.cells()
        field = "returned" if cells.get("returned", "0") != "0" else "exceptional"
        advice = "Check this row. If it is right, correct the ledger's stocks or acquisitions first."
        with refusing_negative_consumption(self.inventory, cells["ledger"], field, advice):
            super().save(*args, **kwargs)


@stores(abatement.PROCESS_USES)
class AbatedFraction(Record):
    pass


@stores(abatement.SYSTEMS)
class AbatementSystem(Record):
    pass


@stores(abatement.CONNECTIONS)
class GasTreated(Record):
    pass


@stores(abatement.DOWNTIME)
class AbatementDowntime(Record):
    pass


@stores(abatement.DRES)
class Dre(Record):
    pass


@stores(fabs.FLUIDS)
class HeatTransferFluid(Record):
    pass


@stores(stack_tests.TESTS)
class GhgStackTest(Record):
    pass


@stores(stack_tests.TEST_GASES)
class GhgTestGas(Record):
    pass


@stores(stack_tests.READINGS)
class GhgStackReading(Record):
    pass


@stores(factors.FACTOR_SETS)
class GhgFactorSet(Record):
    pass


@stores(factors.FACTORS)
class GhgFactor(Record):
    pass


@stores(factors.GWPS)
class OwnGwp(Record):
    pass


class SharedFactorSet(models.Model):
    """No figure is ever worked out from this. An inventory takes a copy, which later changes here do not reach."""

    table = models.TextField()
    edition = models.TextField(choices=EDITIONS)
    citation = models.TextField()
    cells = models.JSONField()
    loaded_by = models.ForeignKey(User, null=True, on_delete=models.SET_NULL, related_name="+")
    loaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["table", "-id"]

    def __str__(self) -> str:
        return f"Table {self.table}, {EDITIONS[self.edition].lower()}"

    @property
    def factors(self) -> list[Factor]:
        return [Factor(*cell) for cell in self.cells]
