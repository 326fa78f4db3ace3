"""Your second factor."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.access import user_of
from inventory.accounts.services import check_password
from inventory.api.base import validated
from inventory.security import second_factor
from inventory.security.gate import mark_passed


class SecondFactorSerializer(serializers.Serializer[Any]):
    is_on = serializers.BooleanField()
    recovery_codes_left = serializers.IntegerField()
    required_by = serializers.ListField(child=serializers.CharField(), help_text="The agencies that require it of you.")


class PasswordSerializer(serializers.Serializer[Any]):
    password = serializers.CharField(trim_whitespace=False)


class CodeSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="From the authenticator app, or a recovery code. Each works once.")


class PasswordAndCodeSerializer(PasswordSerializer, CodeSerializer):
    pass


class SecretSerializer(serializers.Serializer[Any]):
    secret = serializers.CharField(help_text="In base 32, for TOTP with SHA-1, 6 digits and 30 seconds.")
    uri = serializers.CharField(help_text="The same, as authenticator apps read it from a QR code.")


class RecoveryCodesSerializer(serializers.Serializer[Any]):
    recovery_codes = serializers.ListField(child=serializers.CharField(), help_text="Shown only this once.")


class SecondFactor(APIView):
    @extend_schema(responses=SecondFactorSerializer)
    def get(self, request: Request) -> Response:
        """Whether you have a second factor, and who requires one of you."""
        user = user_of(request)
        factor = second_factor.factor_of(user)
        left = len(factor.recovery_digests) if factor else 0
        return Response(
            {"is_on": bool(factor), "recovery_codes_left": left, "required_by": second_factor.required_by(user)}
        )

    @extend_schema(request=PasswordSerializer, responses={201: SecretSerializer})
    def post(self, request: Request) -> Response:
        """Get a secret for an authenticator app. Nothing changes until you confirm it."""
        check_password(request, user_of(request), validated(request, PasswordSerializer)["password"])
        factor = second_factor.begin(user=user_of(request))
        return Response({"secret": factor.secret, "uri": second_factor.setup_uri(factor)}, status=201)


class Confirm(APIView):
    """Turn the second factor on, with a first code. Every token of yours but the one in use is revoked."""

    @extend_schema(request=CodeSerializer, responses=RecoveryCodesSerializer)
    def post(self, request: Request) -> Response:
        user, code = user_of(request), validated(request, CodeSerializer)["code"]
        codes = second_factor.confirm(user=user, code=code, token_in_use=getattr(request.auth, "pk", ""))
        if request.auth is None:
            mark_passed(request, user)
        return Response({"recovery_codes": codes})


class RecoveryCodes(APIView):
    """Make new recovery codes, in place of the old."""

    @extend_schema(request=CodeSerializer, responses=RecoveryCodesSerializer)
    def post(self, request: Request) -> Response:
        code = validated(request, CodeSerializer)["code"]
        return Response({"recovery_codes": second_factor.renew_recovery_codes(user=user_of(request), code=code)})


class Remove(APIView):
    """Remove the second factor. Where an agency requires one, you can then do nothing but set up another."""

    @extend_schema(request=PasswordAndCodeSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        user, given = user_of(request), validated(request, PasswordAndCodeSerializer)
        check_password(request, user, given["password"])
        second_factor.remove(user=user, code=given["code"])
        return Response(status=204)
