import os
import tracemalloc

import astropy.units as u
import dask
import dask.array as da
import numpy as np
import pint
import pytest
import xarray as xr
from astropy.utils.masked import Masked
from distributed import Client, LocalCluster
from hypothesis import given, strategies as st
from scipy import sparse

import exact
from cases import (COMPLEX, FLOATS, FORMATS, axes, effort, numbers, views,
                   with_root_on_a_midpoint)
from exact import assert_same, assert_same_signed
from libhypot import Sum, _core, _dask, absolute, hypot, norm, normalize
from manual import recipe


@pytest.fixture(autouse=True)
def in_this_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def test_the_backend_is_the_one_asked_for():
    """`make test-python` runs this file under each."""
    assert hasattr(da.ones(1), "expr") == (
        os.environ.get("DASK_ARRAY__QUERY_PLANNING") == "True")


@st.composite
def chunkings(draw, shape):
    """Up to four chunks along each axis, of which some may be empty."""
    cuts = [sorted(draw(st.lists(st.integers(0, n), max_size=3)))
            for n in shape]
    return tuple(tuple(np.diff([0, *at, n]).tolist())
                 for at, n in zip(cuts, shape))


def assert_computes(lazy, right):
    assert isinstance(lazy, da.Array)
    assert (lazy.shape, lazy.dtype) == (right.shape, right.dtype)
    with np.errstate(over="ignore", invalid="ignore"):
        out = lazy.compute()
    assert_same_signed(out, right)
    assert isinstance(out, np.ndarray) == (right.ndim > 0)


@given(st.data(), views(FORMATS + COMPLEX + ["int8"]), st.booleans())
def test_any_chunks_along_any_axes(data, x, keepdims):
    axis = data.draw(axes(x.ndim))
    lazy = da.from_array(x, chunks=data.draw(chunkings(x.shape)))
    assert_computes(norm(lazy, axis=axis, keepdims=keepdims),
                    exact.norm(x, axis, keepdims))


@effort(0.5)
@given(st.data(), views(FORMATS + COMPLEX + ["int8"]))
def test_unit_vectors_and_a_sum_of_any_chunks(data, x):
    axis = data.draw(axes(x.ndim))
    lazy = da.from_array(x, chunks=data.draw(chunkings(x.shape)))
    vectors, norms = normalize(lazy, axis, return_norm=True)
    assert_computes(vectors, exact.normalize(x, axis))
    assert_computes(norms, exact.norm(x, axis))
    assert Sum([lazy]).words.tolist() == Sum([x]).words.tolist()


@pytest.mark.parametrize("chunks", [(3, 5000), (2, 2100), (1, 300)])
def test_a_wider_result_and_slices_of_unit_vectors(chunks):
    x = numbers((3, 5000), "float16")
    lazy = da.from_array(x, chunks)
    assert_computes(norm(lazy, 2, 1, dtype="float32"),
                    exact.norm(x, 1, dtype="float32"))
    assert_computes(normalize(lazy)[1:, 7:4000], normalize(x)[1:, 7:4000])


def test_chunks_that_cut_vectors_stay_and_their_sums_are_small():
    lazy = da.from_array(numbers((1000, 600), "float32"), (500, 200))
    assert normalize(lazy).chunks == lazy.chunks
    sums = _dask.sums(lazy[:500, :200].compute(), (1,))
    assert 4 * 500 < dask.sizeof.sizeof(sums) < 32 * 500


def test_unit_vectors_and_their_norms_sum_each_chunk_once(monkeypatch):
    shapes, sums = [], _dask.sums
    monkeypatch.setattr(
        _dask, "sums", lambda x, axes: shapes.append(x.shape) or sums(x, axes))
    lazy = da.from_array(numbers((4, 6), "float32"), (4, 2))
    dask.compute(*normalize(lazy, return_norm=True))
    assert shapes.count((4, 2)) == 3


def test_flags_reach_errstate():
    lazy = da.from_array(np.array([1.7e308, 1.7e308, 1e300]), chunks=1)
    vectors, norms = normalize(lazy, return_norm=True)
    with np.errstate(all="raise"):
        assert_same(vectors.compute(), exact.normalize(lazy.compute()))
        with pytest.raises(FloatingPointError, match="overflow"):
            norms.compute()
        with pytest.raises(FloatingPointError, match="invalid"):
            normalize(lazy * np.inf).compute()


@effort(0.3)
@given(st.data(), st.sampled_from([(9, 40), (70, 3, 5), (4, 6, 2, 5)]))
def test_any_chunks_that_are_cut_anew(data, shape):
    x, axis = numbers(shape, "float32"), data.draw(axes(len(shape)))
    lazy = da.from_array(x, chunks=data.draw(chunkings(shape)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_dask, "MOST_VECTORS", 4)
        assert_computes(norm(lazy, axis=axis), exact.norm(x, axis))
        assert_computes(normalize(lazy, axis), normalize(x, axis))


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_it_is_rounded_once(dtype, nudge):
    vector, right = with_root_on_a_midpoint(dtype, 100, nudge)
    assert_computes(norm(da.from_array(vector, chunks=3)), right)


def test_a_tree_of_several_levels_may_end_in_one_number():
    assert_computes(norm(da.ones(17, chunks=1)), exact.norm(np.ones(17)))


@pytest.mark.parametrize("chunks", [1, 2, 3])
def test_a_nans_payload_does_not_show_the_chunks(chunks):
    x = (np.uint64(0x7ff8 << 48) + np.uint64([1, 4, 2])).view(float)
    out = norm(da.from_array(x, chunks=chunks)).compute()
    assert out.tobytes() == norm(x).tobytes() == x[1].tobytes()


def test_it_is_lazy():
    def fail(chunk):
        raise ZeroDivisionError

    x = da.ones((4, 4), chunks=(2, 4)).map_blocks(fail, meta=np.ones((0, 0)))
    for axis in None, 0, 1:
        for lazy in norm(x, axis=axis), *normalize(x, axis, return_norm=True):
            with pytest.raises(ZeroDivisionError):
                lazy.compute()


def with_unknown_rows(x):
    """As after x[mask], which the expression backend lacks."""
    chunks = (np.nan,) * x.numblocks[0], x.chunks[1]
    return x.map_blocks(np.asarray, chunks=chunks, dtype=float)


def test_chunks_of_unknown_size():
    x = numbers((50, 4), "float64")
    lazy = with_unknown_rows(da.from_array(x, chunks=((7, 0, 43), (2, 2))))
    for axis in None, 0:
        assert_same(norm(lazy, axis=axis).compute(), exact.norm(x, axis))
    # The expression backend cannot join any result's chunks of unknown size.
    rows = norm(lazy, axis=1).map_blocks(np.asarray, chunks=((7, 0, 43),))
    assert_same(rows.compute(), exact.norm(x, 1))
    for axis in None, 0, 1:
        vectors = normalize(lazy, axis)
        known = vectors.map_blocks(
            np.asarray, chunks=((7, 0, 43), vectors.chunks[1]))
        assert_same_signed(known.compute(), exact.normalize(x, axis))
    assert Sum([lazy]).root() == exact.norm(x)


def test_two_norms_of_one_array_do_not_share_their_tasks():
    x = numbers((6, 6, 6), "float64")
    lazy = da.from_array(x, chunks=(3, 6, 6))
    every = [0, 1, 2, (0, 1), None]
    outs = dask.compute(*[norm(lazy, axis=axis) for axis in every])
    for out, axis in zip(outs, every):
        assert_same(out, exact.norm(x, axis))
    outs = dask.compute(*[normalize(lazy, axis) for axis in every])
    for out, axis in zip(outs, every):
        assert_same_signed(out, exact.normalize(x, axis))


@pytest.mark.parametrize("shape, chunks", [
    ((100, 5000), (100, 1000)), ((3, 50_000), (1, 50_000))])
def test_whole_or_short_vectors_need_no_sums(monkeypatch, shape, chunks):
    monkeypatch.delattr(_dask, "sums")
    x = numbers(shape, "float64")
    assert_computes(norm(da.from_array(x, chunks), axis=0), norm(x, axis=0))


def peak_memory_of(lazy, right):
    tracemalloc.start()
    try:
        out = lazy.compute()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert_same(out, right)
    return peak


@pytest.mark.parametrize("kind", ["normal", "wide"])
def test_many_outputs_take_little_memory(kind):
    """One chunk's running sums alone would take 300 MB."""
    x = numbers((80, 200_000), "float32", kind=kind) / 16
    lazy = norm(da.from_array(x, chunks=(2, -1), name=False), axis=0)
    assert peak_memory_of(lazy, norm(x, axis=0)) < 1.5 * x.nbytes


def test_many_outputs_of_unknown_count_take_little_memory():
    x = numbers((200_000, 4), "float64")
    lazy = da.from_array(x, chunks=(-1, 2))
    lazy = norm(with_unknown_rows(lazy), axis=1)
    assert peak_memory_of(lazy, norm(x, axis=1)) < 5 * x.nbytes


@pytest.mark.parametrize("wrap", [
    xr.DataArray, lambda x: [xr.Variable("n", x)],
    lambda x: xr.Dataset({"x": ("n", x)}).values()])
def test_a_sum_takes_xarray_a_chunk_at_a_time(monkeypatch, wrap):
    sizes, sums = [], _core.sums
    monkeypatch.setattr(
        _core, "sums", lambda x, *rest: sizes.append(x.size) or sums(x, *rest))
    assert Sum(wrap(da.ones(16, chunks=4))).root() == 4
    assert max(sizes) == 4


def test_outer_is_refused_and_broadcasting_gives_our_bits():
    x, y = numbers((2, 100), "float64")
    lazy = da.from_array(x), da.from_array(y)
    for operands in lazy, (x, lazy[1]):
        with pytest.raises(TypeError, match="NotImplemented"):
            hypot.outer(*operands)
    assert_computes(hypot(lazy[0][:, None], lazy[1]), hypot.outer(x, y))


def test_bad_input_is_refused_before_computing():
    x = da.ones((4, 4), chunks=2)
    with pytest.raises(TypeError, match="mask"):
        norm(da.from_array(np.ma.ones(4), asarray=False))
    with pytest.raises(TypeError, match="sparse"):
        norm(x.map_blocks(sparse.csr_matrix, meta=sparse.csr_matrix((0, 0))))
    with pytest.raises(TypeError, match="longdouble"):
        norm(x.astype(np.longdouble))
    for objects in x.astype(object), [x.astype(object)]:
        with pytest.raises(TypeError, match="dtype object"):
            norm(objects)
    with pytest.raises(getattr(np, "exceptions", np).AxisError):
        norm(x, axis=2)
    with pytest.raises(TypeError, match="would lose"):
        norm(x, dtype=np.float32)
    with pytest.raises(TypeError, match="takes no out"):
        normalize(x, out=np.ones((4, 4)))


@pytest.mark.parametrize("mask", [np.ma.array, Masked])
@pytest.mark.parametrize("chunks", [2, 4])
def test_a_mask_that_dasks_sample_lacks_is_refused(mask, chunks):
    x = da.arange(4.0, chunks=chunks).map_blocks(
        lambda chunk: mask(chunk, mask=chunk == 3), meta=np.ones(0))
    for argument in x, [x]:
        with pytest.raises(TypeError, match="mask hides"):
            norm(argument).compute()


POINTS = np.array([[3.0, 4], [5, 12]])
METRES = pint.Unit("m")


@pytest.mark.parametrize("chunks", [1, 2])
def test_a_quantity_of_a_dask_array_stays_lazy(chunks):
    out = norm(pint.Quantity(da.from_array(POINTS, chunks), METRES), axis=1)
    assert out.units == METRES
    assert_computes(out.magnitude, np.array([5.0, 13]))


@pytest.mark.parametrize("unit", [METRES, u.m], ids=["Pint", "astropy"])
@pytest.mark.parametrize("chunks", [1, 2])
@pytest.mark.parametrize("axis", [None, 1])
def test_chunks_that_are_quantities_keep_their_unit(unit, chunks, axis):
    x = da.from_array(POINTS, chunks).map_blocks(
        lambda chunk: chunk * unit, meta=np.ones((0, 0)) * unit)
    out = norm(x, axis=axis).compute()
    assert isinstance(out, type(1 * unit))
    assert np.all(out == exact.norm(POINTS, axis) * unit)
    vectors, norms = normalize(x, axis, return_norm=True)
    assert_computes(vectors, exact.normalize(POINTS, axis))
    assert np.all(norms.compute() == out)
    with pytest.raises(TypeError, match="drop the unit"):
        Sum([x])


@pytest.mark.parametrize("chunks", [1, 2])
def test_a_chunks_unit_may_be_unlike_the_samples(chunks):
    def in_km(meta):
        return da.from_array(POINTS[0], chunks).map_blocks(
            lambda chunk: chunk * u.km, meta=meta)

    assert norm(in_km(np.ones(0) * u.m)).compute() == 5000 * u.m
    with pytest.raises(u.UnitConversionError):
        norm(in_km(np.ones(0))).compute()


@pytest.fixture(scope="module")
def client():
    """Its workers are processes, so all data is sent as between machines."""
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True,
                      host="127.0.0.1", dashboard_address="127.0.0.1:0",
                      scheduler_kwargs={"dashboard": False}) as cluster:
        with Client(cluster, set_as_default=False) as client:
            yield client


@pytest.fixture
def on_the_cluster(in_this_thread, client):
    with dask.config.set(scheduler=client):
        yield


def test_every_scheduler_gives_the_same_bits(client):
    z = numbers((300, 40), "complex128")
    lazies, rights = [], []
    for chunks in (17, 40), (100, 7):
        lazy = da.from_array(z, chunks)
        for axis in None, 0, 1:
            lazies += [norm(lazy, axis=axis), normalize(lazy, axis),
                       *normalize(lazy, axis, return_norm=True)[::-1]]
            rights += [exact.norm(z, axis), normalize(z, axis)] * 2
    lazies += [absolute(lazy), hypot(lazy.real, lazy.imag)]
    rights += [exact.norm(z, ())] * 2
    # These chunks are cut anew, which Dask plans otherwise for a cluster.
    wide = numbers((40, 100_000), "float16")
    lazies.append(norm(da.from_array(wide, (1, -1)), axis=0))
    rights.append(norm(wide, axis=0))
    for scheduler in "threads", client:
        outs = dask.compute(*lazies, scheduler=scheduler)
        for out, right in zip(outs, rights):
            assert_same_signed(out, right)
    assert all(client.run(
        lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.mark.parametrize("chunks", [1, 2])
def test_a_sum_on_a_cluster(on_the_cluster, chunks):
    x = da.from_array(POINTS, chunks)
    total = Sum([x, xr.DataArray(x)])
    total.add(x)
    assert total == Sum([POINTS] * 3)


@pytest.mark.parametrize("chunks", [1, 2])
def test_quantities_and_labels_on_a_cluster(on_the_cluster, chunks):
    x, right = da.from_array(POINTS, chunks), exact.norm(POINTS, 1)
    within = x.map_blocks(METRES.__rmul__, meta=np.ones((0, 0)) * METRES)
    for quantity in pint.Quantity(x, METRES), within:
        vectors, norms = normalize(quantity, return_norm=True)
        assert_computes(vectors, exact.normalize(POINTS))
        for out in norms, norm(quantity, axis=1):
            # Pint's own compute() drops the unit under the expression backend.
            out = (out.compute() if quantity is within
                   else out.magnitude.compute() * out.units)
            assert np.all(out == right * METRES)
    labelled = xr.DataArray(x, dims=["point", "xy"])
    assert_same(norm(labelled, axis=1), right)
    # Under the expression backend, xarray's reduce fails with any function.
    out = labelled.reduce(norm, "xy") if not hasattr(x, "expr") else (
        xr.apply_ufunc(norm, labelled, input_core_dims=[["xy"]],
                       kwargs={"axis": -1}, dask="allowed"))
    assert_computes(out.data, right)
    assert_computes(hypot(labelled[:, 0], labelled[:, 1]).data, right)


@pytest.mark.parametrize("chunks", [1, 2])
def test_a_cluster_would_strip_astropys_unit(on_the_cluster, chunks):
    x = da.from_array(POINTS, chunks).map_blocks(
        u.Quantity, "m", meta=np.ones((0, 0)) * u.m)
    vectors, norms = normalize(x, return_norm=True)
    assert_computes(vectors, exact.normalize(POINTS))
    for lazy in norms, norm(x):
        with pytest.raises(TypeError, match="when a cluster sends it"):
            lazy.compute()


def test_a_chunk_that_has_lost_its_unit_is_refused():
    """Taken as a pure number, it would be a hundred times as many percent."""
    x = da.ones(4).map_blocks(np.asarray, meta=np.ones(0) * u.percent)
    with pytest.raises(TypeError, match="loses its unit"):
        norm(x).compute()


def test_the_manuals_patch_survives_a_restart(client):
    def is_patched():
        x, y = np.random.default_rng(1).standard_normal((2, 3000))
        return np.array_equal(np.hypot(x, y), hypot(x, y))

    assert set(client.run(is_patched).values()) == {False}
    program = recipe("WorkerPlugin")
    if dask.__version__ == "2022.12.1":
        program = program.replace("register_plugin", "register_worker_plugin")
    exec(program, {"__name__": "__main__", "client": client})
    assert set(client.run(is_patched).values()) == {True}
    before = client.run(os.getpid)
    client.restart_workers(list(before)[:1])
    client.wait_for_workers(2)
    assert client.run(os.getpid) != before
    assert list(client.run(is_patched).values()) == [True, True]
