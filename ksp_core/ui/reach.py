"""Where other machines can reach the app. It asks only the operating system, and sends nothing."""

import socket
from ipaddress import IPv4Address, ip_address
from urllib.parse import urlsplit

import psutil

_EVERYWHERE = (None, "", "0.0.0.0", "::")


def addresses_for_others(page: str, listening: str | None) -> list[str]:
    """The browser's address `page` as others would write it, the likeliest first.

    >>> addresses_for_others("http://127.0.0.1:8501/Practice", listening="127.0.0.1")
    []
    >>> addresses_for_others("https://packing.example/Practice", listening="127.0.0.1")
    ['https://packing.example/Practice']
    """
    parts = urlsplit(page)
    if not parts.hostname:
        return []
    if not is_loopback(parts.hostname):
        return [page]
    if listening not in _EVERYWHERE:
        return []
    port = f":{parts.port}" if parts.port else ""
    return [parts._replace(netloc=f"{host}{port}").geturl() for host in _own_addresses()]


def is_loopback(host: str) -> bool:
    """Whether this name means, on every machine, that machine itself."""
    try:
        address = ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified


def _own_addresses() -> list[IPv4Address]:
    states = psutil.net_if_stats()
    found = {
        IPv4Address(entry.address)
        for adapter, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and adapter in states and states[adapter].isup
    }
    # Containers usually get addresses that begin with 172, and an adapter with no network 169.254.
    return sorted(
        (address for address in found if not address.is_loopback),
        key=lambda address: (address.is_link_local, address.packed[0] == 172, address),
    )
