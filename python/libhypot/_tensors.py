"""Views a CPU tensor of PyTorch or JAX as a NumPy array.

Neither package is imported here: whoever has a tensor has imported it.
"""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._dtypes import BARE_BFLOAT16
from ._quantities import is_instance


def is_tensor(x: object) -> bool:
    return is_instance(x, "torch", "Tensor") or is_instance(x, "jax", "Array")


def is_read_in_place(x: Any) -> bool:
    """PyTorch may put off a conjugation or a negation, which needs a copy."""
    return not (is_instance(x, "torch", "Tensor")
                and (x.is_conj() or x.is_neg()))


def announce_write(x: Any) -> None:
    """Autograd then refuses any gradient that needs the old numbers."""
    if is_instance(x, "torch", "Tensor"):
        autograd = sys.modules["torch"].autograd
        if autograd.forward_ad.unpack_dual(x).tangent is not None:
            raise TypeError("libhypot has no gradients, so the tangent of out "
                            "would be stale: pass a tensor that has none")
        autograd.graph.increment_version(x)


def as_array(x: Any) -> NDArray[Any]:
    return _of_torch(x) if is_instance(x, "torch", "Tensor") else _of_jax(x)


def _of_torch(x: Any) -> NDArray[Any]:
    torch = sys.modules["torch"]
    if x.device.type != "cpu":
        raise TypeError("libhypot computes on the CPU, and this tensor is on "
                        f"{x.device}: pass x.cpu()")
    if x.requires_grad and torch.is_grad_enabled():
        raise TypeError("libhypot has no gradients, and this tensor records "
                        "them: pass x.detach(), or use torch.no_grad()")
    if is_instance(x, "torch.masked", "MaskedTensor"):
        raise TypeError("libhypot would count the numbers that a mask hides: "
                        "pass x.to_tensor(0)")
    if x.layout != torch.strided:
        raise TypeError("libhypot takes no sparse tensor: pass x.to_dense()")
    # PyTorch's own view for NumPy does not check this. No stride is negative.
    last = x.storage_offset() + sum(
        (length - 1) * stride for length, stride in zip(x.shape, x.stride()))
    if x.numel() and last >= x.untyped_storage().nbytes() // x.element_size():
        raise ValueError("this tensor's storage was freed or shrunk: restore "
                         "it first, as by gathering a sharded parameter")
    x = x.resolve_conj().resolve_neg()
    if x.dtype == torch.bfloat16:
        return np.asarray(x.view(torch.int16).numpy().view(_bfloat16()))
    if x.is_floating_point() and x.element_size() == 1:
        raise TypeError(f"libhypot takes no {x.dtype}: pass x.float()")
    return np.asarray(x.numpy())


def _bfloat16() -> Any:
    try:
        from ml_dtypes import bfloat16
    except ImportError:
        return BARE_BFLOAT16
    return bfloat16


def _of_jax(x: Any) -> NDArray[Any]:
    if is_instance(x, "jax.core", "Tracer"):
        raise TypeError("libhypot has no gradients and cannot be traced: call "
                        "it outside jax.grad, jax.jit and jax.vmap")
    for device in x.devices():
        if device.platform != "cpu":
            raise TypeError("libhypot computes on the CPU, and this array is "
                            f"on {device}: pass jax.device_get(x)")
    return np.asarray(x)
