"""How pages write dates and times. Django finds them by `FORMAT_MODULE_PATH`."""
