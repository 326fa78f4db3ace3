DATETIME_FORMAT = "Y-m-d H:i e"
DATE_FORMAT = "Y-m-d"
