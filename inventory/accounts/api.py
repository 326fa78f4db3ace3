"""Your account and your API tokens."""

from typing import Any

from django.conf import settings
from django.contrib.auth.forms import PasswordResetForm
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from knox.models import AuthToken
from rest_framework import exceptions, mixins, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.errors import InvalidInputsError
from inventory.access import user_of
from inventory.accounts import services, tokens
from inventory.api.base import ViewSet, body_of, validated
from inventory.models import User


class TokenSerializer(serializers.Serializer[Any]):
    token_key = serializers.CharField(help_text="The start of the token, by which it is revoked.")
    created = serializers.DateTimeField()
    expires = serializers.DateTimeField(source="expiry")
    read_only = serializers.SerializerMethodField()  # type: ignore[assignment]

    def get_read_only(self, token: AuthToken) -> bool:
        return tokens.is_read_only(token)


class TokenWishSerializer(serializers.Serializer[Any]):
    email = serializers.EmailField(max_length=254)
    password = serializers.CharField(trim_whitespace=False)
    code = serializers.CharField(default="", allow_blank=True, help_text="If you have a second factor: its code.")
    days = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=settings.TOKEN_MOST_DAYS,
        help_text=f"How long it works; {settings.TOKEN_DAYS} unless given.",
    )
    read_only = serializers.BooleanField(default=False, help_text="It may then read, calculate and print, no more.")  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # Otherwise a misspelled `read_only` would give a token that writes.
        if unknown := [name for name in self.initial_data if name not in self.fields]:
            raise InvalidInputsError({unknown[0]: [f"There is no such input here. Use {', '.join(self.fields)}."]})
        return attrs


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="Shown only this once. We keep a hash of it.")


class TokenViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, ViewSet):
    """Your tokens. Making one takes your password, so that a stolen token cannot make more."""

    queryset = AuthToken.objects.order_by("created")
    serializer_class = TokenSerializer
    lookup_field = "token_key"
    lookup_value_converter = "str"

    def scope(self, queryset: Any) -> Any:
        return queryset.filter(user=self.user, expiry__gt=timezone.now())

    def get_permissions(self) -> Any:
        return [AllowAny()] if self.action == "create" else super().get_permissions()

    @extend_schema(request=TokenWishSerializer, responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        given = validated(request, TokenWishSerializer)
        user = services.user_with(request, given["email"], given["password"])
        if user is None:
            raise exceptions.AuthenticationFailed("That address and password do not match.")
        instance, text = tokens.make_token(
            user=user, days=given.get("days"), read_only=given["read_only"], code=given["code"]
        )
        instance.token = text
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
        services.check_password(request, user, given["old_password"], "old_password")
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
            services.send_password_reset(request, form)
        return Response(status=204)
