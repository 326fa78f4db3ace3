"""Time-based one-time codes (RFC 6238), and the recovery codes that stand in for a lost phone."""

import base64
import logging
import re
import secrets
from urllib.parse import quote

from django.db import transaction
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables
from django_otp.oath import TOTP
from knox.models import AuthToken

from estimation.errors import InvalidInputsError
from inventory.digests import digest_of
from inventory.errors import ConflictError
from inventory.extensions import declared_by_apps
from inventory.mail import send_notice
from inventory.models import User
from inventory.security import throttles
from inventory.security.models import SecondFactor

logger = logging.getLogger(__name__)
RECOVERY_CODES = 10
_WRONG_CODE = "This code is wrong, or has been used. Wait for the app's next code, or type a recovery code."


def factor_of(user: User) -> SecondFactor | None:
    return SecondFactor.objects.filter(user=user, confirmed_at__isnull=False).first()


def pending_factor_of(user: User) -> SecondFactor | None:
    return SecondFactor.objects.filter(user=user, confirmed_at__isnull=True).first()


def required_by(user: User) -> list[str]:
    """The names of those who require one. An app gives them by `SECOND_FACTOR_RULES` in its `rules.py`."""
    return [name for rule in declared_by_apps("rules", "SECOND_FACTOR_RULES") for name in rule(user)]


def setup_uri(factor: SecondFactor) -> str:
    return f"otpauth://totp/Fabledger:{quote(factor.user.email, safe='@')}?secret={factor.secret}&issuer=Fabledger"


@transaction.atomic
def begin(*, user: User) -> SecondFactor:
    """For a user who has just given their password."""
    SecondFactor.objects.filter(user=user, confirmed_at__isnull=True).delete()
    secret = base64.b32encode(secrets.token_bytes(20)).decode()
    factor, is_new = SecondFactor.objects.get_or_create(user=user, defaults={"secret": secret})
    if not is_new:
        raise ConflictError("You already have a second factor. Remove it first.")
    return factor


def confirm(*, user: User, code: str, token_in_use: str = "") -> list[str]:
    """Turn it on, and give the recovery codes. Other API tokens stop, since they were made without it."""
    factor = pending_factor_of(user)
    if factor is None:
        raise ConflictError("No second factor is waiting to be confirmed. Start again.")
    _spend_code(factor, code)
    with transaction.atomic():
        SecondFactor.objects.filter(pk=factor.pk).update(confirmed_at=timezone.now())
        AuthToken.objects.filter(user=user).exclude(pk=token_in_use).delete()
        codes = _new_recovery_codes(factor)
    _tell(user, "A second factor was added to your Fabledger account")
    return codes


def check_code(*, user: User, code: str) -> None:
    """Passes for a user who has no second factor. Call it outside a transaction, so that a wrong code is counted."""
    if factor := factor_of(user):
        _spend_code(factor, code)


def renew_recovery_codes(*, user: User, code: str) -> list[str]:
    factor = _existing(user)
    _spend_code(factor, code)
    return _new_recovery_codes(factor)


def remove(*, user: User, code: str) -> None:
    """For a user who has just given their password. Where one is required, they must then set up another."""
    _spend_code(_existing(user), code)
    discard(user=user)


def discard(*, user: User) -> None:
    SecondFactor.objects.filter(user=user).delete()
    throttles.forget("code", user.pk)
    _tell(user, "The second factor was removed from your Fabledger account")


def _existing(user: User) -> SecondFactor:
    if factor := factor_of(user):
        return factor
    raise ConflictError("You have no second factor.")


@sensitive_variables()
def _spend_code(factor: SecondFactor, typed: str) -> None:
    code = re.sub(r"[\s-]", "", typed).lower()
    if not code:
        raise InvalidInputsError({"code": ["Type the code from your authenticator app, or a recovery code."]})
    throttles.spend("code", factor.user_id)
    with transaction.atomic():
        # Locked, so that of two requests with one code only the first succeeds.
        held = SecondFactor.objects.select_for_update().filter(pk=factor.pk).first()
        if held is None or not _use_up(held, code):
            raise InvalidInputsError({"code": [_WRONG_CODE]})
        held.save(update_fields=["last_step", "recovery_digests"])
    throttles.forget("code", factor.user_id)


def _use_up(factor: SecondFactor, code: str) -> bool:
    if digest_of(code) in factor.recovery_digests:
        factor.recovery_digests.remove(digest_of(code))
        return True
    clock = TOTP(base64.b32decode(factor.secret))
    clock.time = timezone.now().timestamp()
    if re.fullmatch(r"[0-9]{6}", code) and clock.verify(int(code), tolerance=1, min_t=factor.last_step + 1):
        factor.last_step = clock.t()
        return True
    return False


def _new_recovery_codes(factor: SecondFactor) -> list[str]:
    """Each has 80 random bits, so a quick hash is enough to keep it from a reader of the database."""
    codes = [base64.b32encode(secrets.token_bytes(10)).decode().lower() for _ in range(RECOVERY_CODES)]
    SecondFactor.objects.filter(pk=factor.pk).update(recovery_digests=[digest_of(code) for code in codes])
    return ["-".join(re.findall("....", code)) for code in codes]


def _tell(user: User, what: str) -> None:
    body = f"{what}.\n\nIf you did not ask for this, tell whoever runs the site at once.\n"
    try:
        send_notice(to=user.email, subject=what, body=body)
    except OSError as error:
        logger.warning("Could not tell user %s of a change to their second factor: %s", user.pk, error)
