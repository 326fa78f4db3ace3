import hashlib


def digest_of(secret: str) -> str:
    """What is stored in place of an invitation's token or a recovery code."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
