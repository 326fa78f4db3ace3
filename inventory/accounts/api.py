"""Your account and your API tokens."""

from typing import Any

from django.contrib.auth import authenticate
from django.contrib.auth.forms import PasswordResetForm
from drf_spectacular.utils import extend_schema
from knox.models import AuthToken
from rest_framework import exceptions, mixins, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.errors import InvalidInputsError
from inventory.access import user_of
from inventory.accounts import services
from inventory.api.base import ViewSet, body_of, validated
from inventory.models import User


class TokenSerializer(serializers.Serializer[Any]):
    email = serializers.EmailField(write_only=True)
    password = serializers.CharField(write_only=True, trim_whitespace=False)
    token_key = serializers.CharField(read_only=True, help_text="The start of the token, by which it is revoked.")
    created = serializers.DateTimeField(read_only=True)


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="Shown only this once. We keep a hash of it.")


class TokenViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, ViewSet):
    """Your tokens. Making one takes your password, so that a stolen token cannot make more."""

    queryset = AuthToken.objects.order_by("created")
    serializer_class = TokenSerializer
    lookup_field = "token_key"
    lookup_value_converter = "str"

    def scope(self, queryset: Any) -> Any:
        return queryset.filter(user=self.user)

    def get_permissions(self) -> Any:
        return [AllowAny()] if self.action == "create" else super().get_permissions()

    @extend_schema(responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        given = validated(request, TokenSerializer)
        user = authenticate(request, username=given["email"].lower(), password=given["password"])
        if user is None:
            raise exceptions.AuthenticationFailed("That address and password do not match, or were tried too often.")
        instance, instance.token = AuthToken.objects.create(user)
        return Response(NewTokenSerializer(instance).data, status=201)


class AccountSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["email", "name", "is_administrator"]
        read_only_fields = ["email", "is_administrator"]


class Account(APIView):
    """Who you are."""

    serializer_class = AccountSerializer

    def get(self, request: Request) -> Response:
        return Response(AccountSerializer(user_of(request)).data)

    def patch(self, request: Request) -> Response:
        user = user_of(request)
        services.rename_account(user=user, name=body_of(request).get("name", user.name))
        return self.get(request)


class PasswordChangeSerializer(serializers.Serializer[Any]):
    old_password = serializers.CharField(trim_whitespace=False)
    password = serializers.CharField(trim_whitespace=False)


class ChangePassword(APIView):
    @extend_schema(request=PasswordChangeSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        user, given = user_of(request), validated(request, PasswordChangeSerializer)
        if authenticate(request, username=user.email, password=given["old_password"]) is None:
            raise InvalidInputsError({"old_password": ["This is not your present password."]})
        user.set_password(services.clean_password(given["password"]))
        user.save(update_fields=["password"])
        return Response(status=204)


class PasswordResetSerializer(serializers.Serializer[Any]):
    email = serializers.EmailField()


class ResetPassword(APIView):
    """E-mail a link for choosing a new password. The answer is the same whether or not the address has an account."""

    permission_classes = [AllowAny]

    @extend_schema(request=PasswordResetSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        form = PasswordResetForm(validated(request, PasswordResetSerializer))
        if form.is_valid():
            services.send_password_reset(form)
        return Response(status=204)
