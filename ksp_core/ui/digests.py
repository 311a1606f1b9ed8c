"""Digests of plain values."""

import hashlib


def digest_of(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()
