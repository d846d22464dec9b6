"""Checks the page hashes in the ad-hoc signature of a Mach-O file's arm64 code, as macOS does."""

import hashlib
import struct
import sys
from pathlib import Path

ARM64 = 0x0100000C
FAT_MAGIC = 0xCAFEBABE
LC_CODE_SIGNATURE = 0x1D
CODE_DIRECTORY = 0xFADE0C02


def arm64_slice(data: bytes) -> bytes:
    magic, count = struct.unpack_from(">II", data)
    if magic != FAT_MAGIC:
        return data
    for index in range(count):
        cpu, _, offset, size = struct.unpack_from(">IIII", data, 8 + 20 * index)
        if cpu == ARM64:
            return data[offset:offset + size]
    sys.exit("no arm64 slice")


def signature_offset(code: bytes) -> int:
    position = 32
    for _ in range(struct.unpack_from("<I", code, 16)[0]):
        command, size, offset = struct.unpack_from("<III", code, position)
        if command == LC_CODE_SIGNATURE:
            return offset
        position += size
    sys.exit("no signature")


def main() -> None:
    code = arm64_slice(Path(sys.argv[1]).read_bytes())
    signature = signature_offset(code)
    directory = code[signature + struct.unpack_from(">I", code, signature + 16)[0]:]
    magic, _, _, _, hashes, _, _, pages, limit, hash_size, _, _, page_bits = struct.unpack_from(
        ">9I4B", directory)
    if magic != CODE_DIRECTORY or limit != signature or pages << page_bits < limit:
        sys.exit("the signature does not cover the code")
    for page in range(pages):
        content = code[page << page_bits:min((page + 1) << page_bits, limit)]
        if hashlib.sha256(content).digest() != directory[hashes + page * hash_size:][:hash_size]:
            sys.exit(f"page {page} does not match its hash")


if __name__ == "__main__":
    main()
