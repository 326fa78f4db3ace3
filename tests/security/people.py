"""What a person does to get in."""

import base64
import hmac
import re

from django.core import mail
from django.test import Client
from rest_framework.test import APIClient

from inventory.security import second_factor
from tests.facilities import PASSWORD


def code_at(secret, seconds):
    """RFC 6238, written out so as not to check the product's library against itself."""
    digest = hmac.digest(base64.b32decode(secret), int(seconds // 30).to_bytes(8), "sha1")
    start = digest[-1] % 16
    return f"{int.from_bytes(digest[start : start + 4]) % 2**31 % 10**6:06}"


class Phone:
    def __init__(self, secret, clock):
        self.secret, self.clock = secret, clock

    @classmethod
    def set_up_for(cls, user, clock):
        phone = cls(second_factor.begin(user=user).secret, clock)
        phone.recovery_codes = second_factor.confirm(user=user, code=phone.next_code())
        return phone

    def next_code(self):
        self.clock.advance(seconds=30)
        return code_at(self.secret, self.clock.now.timestamp())


def with_password(user):
    client = Client()
    assert client.post("/account/sign-in/", {"username": user.email, "password": PASSWORD}).status_code == 302
    return client


def ask_for_token(user, **wish):
    return APIClient().post("/api/v1/tokens/", {"email": user.email, "password": PASSWORD, **wish})


def with_token(user, **wish):
    return APIClient(headers={"Authorization": f"Token {ask_for_token(user, **wish).json()['token']}"})


def mailed_path():
    return re.search(r"http://127.0.0.1:8000(/\S+)", mail.outbox[-1].body)[1]
