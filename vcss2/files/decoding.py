"""From bytes to text: unpack gzip or bzip2, and detect the encoding."""

# Whatever saved the file, a reader sees text with no byte-order mark, whose lines end in `\n`.

import bz2
import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any, cast

from vcss2.files.errors import refusal, shown
from vcss2.support.messages import Option, message

MAX_BYTES = 500_000_000
MAX_SWELLING = 200  # unpacked bytes for each packed byte,
SWELLING_FROM = 8_000_000  # once this many are unpacked

GZIP = re.compile(rb"\x1f\x8b")
BZIP2 = re.compile(rb"BZh[1-9]1AY&SY")


class Metered:
    "A stream that shows its first bytes, and counts those that were read."

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream, self.head, self.count = stream, stream.read(10), 0

    def read(self, size: int) -> bytes:
        chunk, self.head = self.head[:size], self.head[size:]
        chunk += self.stream.read(size - len(chunk))
        self.count += len(chunk)
        if self.count > MAX_BYTES:
            raise refusal(f"it is over the limit of {MAX_BYTES // 10**6} MB")
        return chunk


def unpack(stream: IO[bytes]) -> bytearray:
    """All the bytes of a stream, unpacked if they are gzip or bzip2.

    Compression is recognised by its first bytes, so it works on standard input too. Graph files
    shrink by a factor of 3 to 50. One that swells far more is refused while it is still small.
    """
    packed = Metered(stream)
    source: Any = packed
    if GZIP.match(packed.head):
        source = gzip.open(cast(IO[bytes], packed))  # noqa: SIM115
    elif BZIP2.match(packed.head):
        source = bz2.open(cast(IO[bytes], packed))  # noqa: SIM115
    data = bytearray()
    try:
        while chunk := source.read(1 << 20):
            data += chunk
            if len(data) > MAX_BYTES:
                raise refusal(f"it unpacks to over the limit of {MAX_BYTES // 10**6} MB")
            if len(data) > max(SWELLING_FROM, MAX_SWELLING * packed.count):
                raise refusal(f"it unpacks to over the limit of {MAX_SWELLING} times its size")
    except (OSError, EOFError, zlib.error) as error:
        if source is packed:
            raise
        raise refusal(f"the compressed data is damaged or cut short ({error})") from None
    return data


MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def wide_encoding(head: bytes) -> str | None:
    """The form of UTF-16 or UTF-32 that these first bytes are in, if any.

    A byte-order mark settles the matter. Without one, UTF-16 and UTF-32 still show in where the
    zero bytes fall.
    """
    for mark, encoding in MARKS.items():
        if head.startswith(mark):
            return encoding
    zeros = [head[i::4].count(0) for i in range(4)]
    if 10 * sum(zeros) < len(head) or not any(zeros):
        return None
    if 10 * sum(zeros) > 6 * len(head):
        return "utf-32-le" if zeros[3] > zeros[0] else "utf-32-be"
    return "utf-16-le" if zeros[1] + zeros[3] > zeros[0] + zeros[2] else "utf-16-be"


CODE_PAGES = ["cp1251", "gbk", "cp932", "cp949", "big5", "cp1253"]
FOREIGN_WORD = re.compile(rb"(?<![@-~\x80-\xff])[@-~]*+[\x80-\xff][@-~\x80-\xff]*+")
# UTF-8 decoding sets a stray byte b aside as the character 0xDC00 + b.
WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


LOWER = rb"[a-z\xe0-\xff]"
# Polish and Slovak letters within a word, where Windows-1252 has signs such as ³ and £.
CENTRAL = re.compile(rb"[A-Za-z\xc0-\xff][\xb3\xb9\xbe\xbf]%b|[\xa3\xaf]%b{2}" % (LOWER, LOWER))


def guessed(data: bytes | bytearray) -> tuple[str, str]:
    """The text of bytes that are not UTF-8, and the code page that they were taken to be in.

    Text that is valid UTF-8 is almost never anything else. Otherwise the code page has to be
    guessed, and the guess is reported; a wrong one garbles names. Words that are mostly ASCII are
    taken for Windows-1252 or 1250, and charset-normalizer chooses among the other scripts. In a
    file that mixes UTF-8 with Windows-1252, a name is the same vertex in either spelling.
    """
    words = b" ".join(m[0] for m, _ in zip(FOREIGN_WORD.finditer(data), range(2000), strict=False))
    high = sum(byte > 127 for byte in words)
    strays = len(words) - len(words.decode("utf-8", "ignore").encode())
    if high >= 6 and high > 0.45 * (len(words) - words.count(b" ")) and 4 * strays > high:
        with suppress(ImportError):  # a browser may be without it
            from charset_normalizer import from_bytes

            for match in from_bytes(words, cp_isolation=CODE_PAGES):
                with suppress(UnicodeError):
                    return data.decode(match.encoding), match.encoding
    if 4 * strays > high and CENTRAL.search(words):
        with suppress(UnicodeError):
            return data.decode("cp1250"), "cp1250"
    return data.decode("utf-8", "surrogateescape").translate(WESTERN), "cp1252"


DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']((?!utf)[\w.-]+)", re.IGNORECASE)
BINARY = {
    b"PK\x03\x04": "it is a zip archive or a workbook: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "it is an Office document: save the sheet as CSV",
    b"\xfd7zXZ": "it is packed with xz: unpack it first",
    b"\x28\xb5\x2f\xfd": "it is packed with zstd: unpack it first",
    b"\x1f\x8b": "it is packed twice: unpack it first",
    b"%PDF-": "it is a PDF document, not a graph file",
    b"\x89PNG": "it is a picture, not a graph file",
}
FENCED = re.compile(r"```\w*(\n.*\n)```", re.DOTALL)
CONTROL = re.compile("[\x00-\x08\x0e-\x19]")


def strictly(data: bytes | bytearray, encoding: str) -> str:
    "The text of bytes in a known encoding."
    try:
        return data.decode(encoding)
    except LookupError:
        raise refusal(f"the encoding {shown(encoding)} is unknown") from None
    except ValueError:
        raise refusal(f"it is not {encoding} text") from None


def decode(data: bytes | bytearray, notes: list[str], encoding: str | None = None) -> str:
    """The text of a file, with plain line ends and no byte-order mark.

    An XML declaration is consulted only after UTF-8 fails, as editors re-save a file and leave its
    declaration alone. Files that are not text are named for what they are.
    """
    for magic, cause in BINARY.items():
        if data.startswith(magic):
            raise refusal(cause)
    if data[257:263] in (b"ustar\0", b"ustar "):
        raise refusal("it is a tar archive: unpack it first")
    if encoding := encoding or wide_encoding(bytes(data[:4000])):
        text = strictly(data, encoding)
    else:
        try:
            text = data.decode()
        except UnicodeError:
            if declared := DECLARED.match(data[:200]):
                text = strictly(data, declared[1].decode())
            else:
                text, page = guessed(data)
                note = f"not UTF-8, so read as {page}; if names look wrong, use "
                notes.append(message(note, Option("encoding")))
    text = text.replace("\ufeff", "").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\n" not in text:
        text = re.sub("[\x85\u2028\u2029]", "\n", text)
    if "\0" in text:  # fixed-width exports pad their fields with it
        text = re.sub(r'(?<!\0)\0++(?![^\s,;"])', "", text)
    if fenced := FENCED.fullmatch(text.rstrip()):  # copied from a Markdown page
        text = fenced[1]
    if "\0" in text or len(CONTROL.findall(text, 0, 1000)) > 20:
        raise refusal("it is binary data, not text")
    return text


def lines_of(text: str, comments: tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
    "The lines that say something, stripped, with their numbers."
    for number, line in enumerate(text.split("\n"), 1):
        if (line := line.strip()) and not line.startswith(comments):
            yield number, line


def line_at(text: str, position: int) -> int:
    "The number of the line that holds this position."
    return text.count("\n", 0, position) + 1
