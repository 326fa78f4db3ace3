"""Records that say how good an estimate is, and change no figure."""
