"""The shipped code lists, under whatever an agency has loaded."""

from django.db import models

from estimation.codes import Code, shipped_codes


class LoadedCode(models.Model):
    list_name = models.CharField(max_length=40)
    code = models.CharField(max_length=20)
    description = models.TextField()
    last_year = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["list_name", "code"], name="a_code_once_in_its_list")]

    def __str__(self) -> str:
        return self.code


def known_codes(list_name: str, only: set[str] | None = None) -> dict[str, Code]:
    """`only` narrows the query for loaded codes, of which there may be thousands."""
    shipped, loaded = shipped_codes(list_name), LoadedCode.objects.filter(list_name=list_name)
    rows = (loaded if only is None else loaded.filter(code__in=only)).values_list("code", "description", "last_year")
    return shipped | {
        code: Code(code, description, last_year, shipped[code].note if code in shipped else "")
        for code, description, last_year in rows
    }
