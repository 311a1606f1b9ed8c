"""Digests of plain values, as keys of caches and as marks in a link."""

import hashlib


def digest_of(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()
