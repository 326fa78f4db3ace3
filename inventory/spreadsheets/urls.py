from django.urls import path

from inventory.api.base import UNDER_INVENTORY, router
from inventory.spreadsheets import api, views

_EXPORT = f"{UNDER_INVENTORY}/export.<slug:extension>"
_SHEET = f"{UNDER_INVENTORY}/export/<slug:sheet>.<slug:extension>"
_TEMPLATE = f"{UNDER_INVENTORY}/template.xlsx"

urlpatterns = [
    path("imports/new/", views.new_from_workbook, name="import-new"),
    path("imports/<int:pk>/", views.preview, name="import-preview"),
    path("imports/<int:pk>/apply/", views.apply, name="import-apply"),
    path("template.xlsx", views.template, name="template"),
    path(f"{UNDER_INVENTORY}/spreadsheets/", views.spreadsheets, name="spreadsheets"),
    path(f"{UNDER_INVENTORY}/purchase-mappings/<int:pk>/delete/", views.forget_mapping, name="purchase-mapping-delete"),
    path(_EXPORT, views.export, name="inventory-export"),
    path(_SHEET, views.export_sheet, name="sheet-export"),
    path(_TEMPLATE, views.template, name="inventory-template"),
]

_routes = router()
_routes.register("imports", api.ImportViewSet, "imports")
_routes.register(f"{UNDER_INVENTORY}/imports", api.InventoryImportViewSet, "inventory-imports")
_routes.register(f"{UNDER_INVENTORY}/purchase-mappings", api.PurchaseMappingViewSet, "purchase-mappings")

api_urlpatterns = [
    path("template.xlsx", api.Template.as_view(), name="template"),
    path(_EXPORT, api.InventoryExport.as_view(), name="inventory-export"),
    path(_SHEET, api.SheetExport.as_view(), name="sheet-export"),
    path(_TEMPLATE, api.Template.as_view(), name="inventory-template"),
    *_routes.urls,
]
