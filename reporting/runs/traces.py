"""The stored form of traces. A large fab's are 17 MB of JSON, which Postgres would be slow to compress itself."""

import zlib
from collections.abc import Iterator, Sequence
from typing import Any

import msgspec

from estimation.trace import Block

# Part of the stored format: block n is at n % BLOCKS_A_BATCH in batch n // BLOCKS_A_BATCH + 1.
BLOCKS_A_BATCH = 200


def packed_batches(blocks: Sequence[Block]) -> Iterator[bytes]:
    # The hook is for numpy's floats, which chemical properties may be.
    encoder = msgspec.json.Encoder(enc_hook=float)
    for start in range(0, len(blocks), BLOCKS_A_BATCH):
        yield zlib.compress(encoder.encode(blocks[start : start + BLOCKS_A_BATCH]), level=1)


def unpacked(batch: bytes | memoryview) -> list[list[list[Any]]]:
    """Its blocks, with each step as a list of its fields."""
    blocks: list[list[list[Any]]] = msgspec.json.decode(zlib.decompress(batch))
    return blocks
