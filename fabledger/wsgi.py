import gc
import os

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.wsgi import get_wsgi_application

from fabledger.preloading import preload

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fabledger.settings")

if not settings.HAS_SECRET_KEY:
    raise ImproperlyConfigured("Set FABLEDGER_SECRET_KEY to a long random text, the same for every web process.")

application = get_wsgi_application()
preload()
# At the default of 700, a long page sets off collections that walk all the loaded code, at 100 ms or more each.
gc.set_threshold(50_000)
