"""The part of Cython's pure Python mode that the kernels use; Cython ships no stubs for it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import TypeVar

_F = TypeVar("_F")

compiled: bool
nogil: AbstractContextManager[None]
gil: AbstractContextManager[None]

def cfunc(function: _F) -> _F: ...
def inline(function: _F) -> _F: ...
def cclass(cls: _F) -> _F: ...
def final(cls: _F) -> _F: ...
def exceptval(*, check: bool) -> Callable[[_F], _F]: ...
