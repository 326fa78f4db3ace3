from django.apps import AppConfig
from django.contrib.auth.signals import user_login_failed


class SecurityConfig(AppConfig):
    name = "inventory.security"
    label = "security"

    def ready(self) -> None:
        from inventory.security.throttles import count_wrong_password

        user_login_failed.connect(count_wrong_password)
