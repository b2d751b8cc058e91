"""The options that several calls share."""

import os
import typing
from collections.abc import Callable, Iterable, Mapping

from stoa.terms import TermLike, as_term, spell

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Reasoning = typing.Literal["none", "rdfs", "rl", "horn", "dl"]
Chase = typing.Literal["restricted", "skolem"]
Parameters = Mapping[str, TermLike]
Progress = Callable[[str, int, int], object]


def native_paths(paths: Iterable[Path]) -> list[bytes]:
    encoded = [os.fsencode(path) for path in paths]
    if any(b"\0" in path for path in encoded):
        raise ValueError("a path has a zero byte")
    return encoded


def native_path(path: Path | None) -> bytes | None:
    return None if path is None else native_paths([path])[0]


def native_parameters(parameters: Parameters | None) -> dict[str, str]:
    return {str(name): spell(as_term(value)) for name, value in (parameters or {}).items()}


def native_contexts(contexts: Mapping[str, Path] | None) -> dict[str, bytes | None]:
    return {url: native_path(path) for url, path in (contexts or {}).items()}


def native_settings(
    threads: int | None, memory: int | None, timeout: float | None, on_progress: Progress | None = None
) -> dict[str, object]:
    for name, limit in ("threads", threads), ("memory", memory), ("timeout", timeout):
        if limit is not None and not limit > 0:
            raise ValueError(f"{name} must be above 0")
    return {"threads": threads, "memory": memory, "timeout": timeout, "on_progress": on_progress}
