"""Real PyTorch and JAX. Only `make test-wheel` installs them and runs this."""

import subprocess
import sys

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import torch

import exact
import libhypot
from cases import COMPLEX, FORMATS, numbers
from exact import assert_same, assert_same_signed
from libhypot import Sum, norm, normalize
from manual import recipe

jax.config.update("jax_enable_x64", True)
ENTRIES = [norm, normalize, Sum().add]


def in_torch(x):
    if x.dtype.name == "bfloat16":
        return torch.from_numpy(x.astype(np.float32)).bfloat16()
    return torch.from_numpy(x.copy())


@pytest.mark.parametrize("convert", [in_torch, jnp.asarray])
@pytest.mark.parametrize("dtype", [*FORMATS, *COMPLEX, "int32", "bool"])
def test_a_tensor_gives_what_its_array_does(convert, dtype):
    x = numbers((6, 40), dtype)
    for view in (lambda x: x, lambda x: x.T, lambda x: x[1:, ::3],
                 lambda x: [x[0], x[1]], lambda x: x[0, 0]):
        tensor, array = view(convert(x)), np.asarray(view(x))
        axis = -1 if array.ndim else None
        vectors, norms = normalize(tensor, axis, return_norm=True)
        assert isinstance(vectors, (np.ndarray, np.generic))
        assert_same_signed(vectors, exact.normalize(array, axis))
        assert_same(norms, exact.norm(array, axis))
        assert_same(norm(tensor, axis=axis), norms)
        assert_same(Sum([tensor]).root(), exact.norm(array, dtype=float))


@pytest.mark.parametrize("convert", [in_torch, jnp.asarray])
@pytest.mark.parametrize("dtype", ["bfloat16", "float32"])
def test_it_is_read_in_place(convert, dtype, monkeypatch):
    """tracemalloc sees only NumPy's copies, so this compares addresses."""
    from libhypot import _core
    tensor, seen = convert(np.ones(64, dtype)), []
    monkeypatch.setattr(_core, "norms", lambda x, *_: seen.append(x) or 0)
    norm(tensor)
    assert seen[0].ctypes.data == (
        tensor.data_ptr() if convert is in_torch
        else tensor.unsafe_buffer_pointer())


@pytest.mark.parametrize("dtype", FORMATS)
def test_torch_may_be_normalised_in_place_and_jax_may_not(dtype):
    x = numbers((6, 40), dtype)
    tensor = in_torch(x)
    assert normalize(tensor, 0, out=tensor) is tensor
    assert torch.equal(tensor, in_torch(exact.normalize(x, 0)))
    with pytest.raises(ValueError, match="read-only"):
        normalize(x, out=jnp.asarray(x))


def test_windows_may_be_out_only_if_they_lie_apart():
    x = torch.arange(1.0, 7)
    windows, apart = x.unfold(0, 3, 1), x.unfold(0, 3, 3)
    with pytest.raises(ValueError, match="overlaps itself"):
        normalize(windows, out=windows)
    right = exact.normalize(apart.numpy())
    assert_same(normalize(apart, out=apart).numpy(), right)


@pytest.mark.parametrize("view", [
    lambda x: x, lambda x: x[1:], lambda x: x.T, lambda x: x[:, 1::2],
    lambda x: x[2, 3], lambda x: x.conj()])
@pytest.mark.parametrize("dtype", [torch.bfloat16, torch.complex64])
def test_a_tensor_that_outruns_its_storage_is_refused(view, dtype):
    whole = torch.ones(3, 4, dtype=dtype)
    x, other = view(whole), view(whole).clone()
    for size in whole.nbytes - 1, 0:
        whole.untyped_storage().resize_(size)
        for function in *ENTRIES, lambda x: normalize(other, None, out=x):
            with pytest.raises(ValueError, match="freed or shrunk"):
                function(x)
    assert norm(whole[:0]) == 0


def test_a_conjugation_that_torch_put_off_is_kept():
    z = numbers((5,), "complex64")
    for tensor, array in [(in_torch(z).conj(), z.conj()),
                          (in_torch(z).conj().imag, -z.imag)]:
        assert_same_signed(normalize(tensor), exact.normalize(array))
        with pytest.raises(ValueError, match="read-only"):
            normalize(tensor, out=tensor)


def loss_that_needs(x):
    return (torch.ones_like(x, requires_grad=True) * x).sum()


def assert_is_stale(loss):
    with pytest.raises(RuntimeError, match="modified by an inplace operation"):
        loss.backward()


@pytest.mark.parametrize("dtype", [torch.bfloat16, torch.float32])
@pytest.mark.parametrize("view", [
    lambda x: x, lambda x: x[1], lambda x: x.T, lambda x: x.detach()])
def test_autograd_sees_a_write_to_out(view, dtype):
    x = torch.ones(2, 3, dtype=dtype)
    for source in view(x), view(x).clone():
        loss = loss_that_needs(x)
        normalize(source, out=view(x))
        assert_is_stale(loss)


def test_autograd_sees_a_write_that_ends_in_an_exception():
    x = torch.tensor([3.0, np.inf])
    loss = loss_that_needs(x)
    with np.errstate(all="raise"), pytest.raises(FloatingPointError):
        normalize(x, out=x)
    assert x.isnan().all()
    assert_is_stale(loss)


def test_reading_or_refusing_a_tensor_leaves_autograd_alone():
    x = torch.tensor([3.0, 4])
    for function in ENTRIES:
        function(x)
    for unfit in np.ones(3, np.float32), np.ones(2):
        with pytest.raises((TypeError, ValueError), match="out has"):
            normalize(unfit, out=x)
    assert x._version == 0


def test_an_inference_tensor_may_be_out():
    with torch.inference_mode():
        inside, outside = torch.tensor([[3.0, 4], [3, 4]])
        normalize(inside, out=inside)
    normalize(outside, out=outside)
    assert torch.equal(inside, torch.tensor([0.6, 0.8]))
    assert torch.equal(outside, inside)


@pytest.mark.filterwarnings("ignore:.torch.jit.script:FutureWarning")
def test_a_tensor_with_a_tangent_may_not_be_out():
    with torch.autograd.forward_ad.dual_level():
        x = torch.autograd.forward_ad.make_dual(torch.ones(2), torch.ones(2))
        with pytest.raises(TypeError, match="tangent"):
            normalize(x, out=x)


@pytest.mark.parametrize("mode", [torch.no_grad, torch.inference_mode])
@pytest.mark.parametrize("dtype", [torch.bfloat16, torch.float32])
def test_a_parameter_is_taken_while_nothing_is_recorded(mode, dtype):
    x = torch.nn.Parameter(torch.tensor([3.0, 4], dtype=dtype))
    loss = loss_that_needs(x)
    with mode():
        assert norm(x) == norm([x]) == Sum([x]).root() == 5
        assert normalize(x, out=x) is x
    assert torch.equal(x, torch.tensor([0.6, 0.8], dtype=dtype))
    assert_is_stale(loss)


def test_a_models_gradients():
    model = torch.nn.Linear(30, 20).bfloat16()
    model(torch.ones(30).bfloat16()).square().sum().backward()
    every = torch.cat([p.grad.ravel() for p in model.parameters()]).tolist()
    assert_same(Sum(p.grad for p in model.parameters()).root(np.float32),
                exact.norm(every, dtype=np.float32))


@pytest.mark.filterwarnings("error:Dynamo")
def test_the_manuals_way_with_torch_compile():
    """This backend traces as the default does, and needs no C++ compiler."""
    names = {"__name__": "__main__", "libhypot": libhypot, "torch": torch}
    exec(recipe("@torch.compile"), names)
    model = torch.nn.Linear(2, 1)
    with torch.compiler.set_stance(force_backend="aot_eager"):
        for grad, right in ([12, 16], [3, 4]), ([1, 2], [1, 2]):
            model.weight.grad = torch.tensor([grad]).float()
            names["clip"](model, 5)
            assert model.weight.grad.tolist() == [right]


def test_a_tree_of_gradients():
    grads = jax.grad(lambda p: 3 * p["a"] + 2 * p["b"].sum())(
        {"a": 1.0, "b": jnp.ones(4, jnp.float16)})
    assert Sum(jax.tree.leaves(grads)).root() == 5


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("function", ENTRIES)
@pytest.mark.parametrize("make, remedy", [
    (lambda x: x.requires_grad_(), "x.detach"),
    (lambda x: [x.requires_grad_()], "x.detach"),
    (lambda x: x.to("meta"), "x.cpu"), (lambda x: x.to_sparse(), "x.to_dense"),
    (lambda x: torch.masked.masked_tensor(x, x < 4), "x.to_tensor"),
    (lambda x: x.to(torch.float8_e5m2), "x.float")])
def test_torch_is_refused_with_the_remedy(function, make, remedy):
    with pytest.raises(TypeError, match=remedy):
        function(make(torch.tensor([3.0, 4])))


def test_an_error_names_the_argument_at_fault():
    x = torch.tensor([3.0, 4])
    with pytest.raises(TypeError, match="out is refused.*gradients"):
        normalize(x, out=torch.nn.Parameter(x.clone()))
    with pytest.raises(TypeError, match="numpy.float32"):
        norm(x.half(), dtype=torch.float32)


@pytest.mark.parametrize("function", ENTRIES)
@pytest.mark.parametrize("transform", [jax.grad, jax.jit, jax.vmap])
def test_jax_cannot_trace_it(function, transform):
    with pytest.raises(TypeError, match="outside jax.grad"):
        transform(function)(jnp.ones((2, 2)))


def test_jax_on_another_device_is_refused(monkeypatch):
    """No test machine has one, so the array only claims to be there."""
    class Device:
        platform = "gpu"

    x = jnp.ones(2)
    monkeypatch.setattr(type(x), "devices", lambda _: {Device()})
    with pytest.raises(TypeError, match="jax.device_get"):
        norm(x)


def test_bfloat16_without_ml_dtypes():
    subprocess.run([sys.executable, "-c", """if True:
        import sys
        sys.modules["ml_dtypes"] = None
        import libhypot, pytest, torch
        x = torch.tensor([3.0, 4]).bfloat16()
        assert libhypot.norm(x, dtype="f4") == libhypot.Sum([x]).root() == 5
        for function in libhypot.norm, libhypot.normalize:
            with pytest.raises(TypeError, match="needs the package ml_dtypes"):
                function(x)
        """], check=True)
