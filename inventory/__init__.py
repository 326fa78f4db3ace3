"""What a facility has and used: models, access, forms, pages, API, spreadsheet import and checks."""
