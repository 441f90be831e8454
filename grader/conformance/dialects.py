"""How a call's options are spelt in each language, for the adapters and the scripts alike."""

from types import MappingProxyType
from typing import Any

from grader.conformance.calls import Array, Call
from grader.conformance.model import Language

LAYOUTS = MappingProxyType(
    {
        "fortran": "np.asfortranarray(x)",
        "transposed": "np.moveaxis(np.moveaxis(x, 0, -1).copy(), -1, 0)",
        "strided": "np.repeat(x, 2, axis=-1)[..., ::2]",
        "sliced": "np.pad(x, 1, constant_values=1)[(slice(1, -1),) * x.ndim]",
        "reversed": "np.flip(np.flip(x).copy())",
        "read-only": "np.frombuffer(x.tobytes(), x.dtype).reshape(x.shape)",
        "unaligned": "np.ndarray(x.shape, x.dtype, bytearray(b'.' + x.tobytes()), offset=1)",
        "byte-swapped": "x.astype(x.dtype.newbyteorder())",
        "list": "x.tolist()",
    }
)
"""Python expressions for the same values as ``x``, laid out in another way."""

OUTS = MappingProxyType(
    {
        "new": "np.full({shape}, np.nan, {dtype!r})",
        "fortran": "np.full({shape}, np.nan, {dtype!r}, order='F')",
        "strided": "np.full({shape} + (2,), np.nan, {dtype!r})[..., 0]",
        "input": "x",
    }
)
"""Python expressions for an array to pass as ``out``."""


def keywords(call: Call) -> dict[str, Any]:
    """Return the options under the library's names, less an array for ``out``."""
    rename = call.function.traits.rename
    options = {name: value for name, value in call.options.items() if name != "out" or not value}
    return {rename.get(name, name): value for name, value in options.items()}


def out_expression(call: Call, expected: Array) -> str | None:
    """Return Python for the array to pass as ``out``, if there is one."""
    kind = call.options.get("out")
    if kind is None:
        return None
    return OUTS[kind].format(shape=expected.shape, dtype=call.result_dtype(expected).name)


def positional_options(call: Call, language: Language) -> list[Any]:
    """Return the options in their declared order, with None for one that is omitted."""
    options = dict(call.options)
    if language == "octave" and "axis" in call.function.arguments:
        # Octave counts from 1, and its own default is the first dimension longer than 1.
        options["axis"] = call.axes[0] + 1
    values = [options.get(name) for name in call.function.arguments]
    while values and values[-1] is None:
        values.pop()
    return values
