"""Redis or Valkey on a private socket, with no TCP port."""

from pathlib import Path

import redis

from fabledger.embedded.builds import redis_server
from fabledger.embedded.processes import REDIS, Children


def start_redis(children: Children, home: Path, sockets: Path) -> str:
    """Returns the broker's URL. Nothing is saved: workers queue unfinished jobs again from Postgres."""
    folder, log = sockets / "redis", home / "redis.log"
    folder.mkdir(mode=0o700)
    socket = folder / "socket"
    command = [redis_server(), "--port", 0, "--unixsocket", socket, "--unixsocketperm", 700, "--save", ""]
    children.start(REDIS, command, log=log, cwd=folder)
    children.wait_until(REDIS, lambda: _answers(socket), log)
    return f"redis+socket://{socket}"


def _answers(socket: Path) -> bool:
    if not socket.exists():
        return False
    try:
        with redis.Redis(unix_socket_path=str(socket)) as client:
            return bool(client.ping())
    except redis.RedisError:
        return False
