"""The manual's NumPy example gives right bits for any layout of array."""

import numpy as np

from numpy_hypot import absolute, hypot, norm

X, Y, RIGHT = 8813411088201631.0, 3697711914319569.0, 9557682167290162.0
scales = 2.0 ** np.arange(-60, 60).reshape(10, 12)

for view in scales, scales.T, scales[::2, ::-3], scales[:0]:
    assert np.array_equal(hypot(X * view, Y * view), RIGHT * view)
    assert np.array_equal(absolute(complex(X, Y) * view), RIGHT * view)
    vectors = np.multiply.outer(view, [X, 0, Y, 0, 0])
    assert np.array_equal(norm(vectors), RIGHT * view)
assert norm([1e200] * 4) == 2e200
assert norm(np.empty((2, 0))).tolist() == [0, 0]
assert hypot(X, Y) == RIGHT
assert hypot([[3], [0]], [4, 0]).tolist() == [[5, 3], [4, 0]]
assert absolute([2 + 3j] * 9)[4] == float.fromhex("0x1.cd82b446159f3p+1")
assert norm([3 + 4j, 12j]) == 13
assert norm(np.array([[3 + 4j, 0], [12j, 2j]], "c8").T).tolist() == [13, 2]
for lossy in (lambda: hypot(3j, 4), lambda: norm(np.ones(2, np.longdouble)),
              lambda: absolute(np.ma.array([1j, 2], mask=[True, False]))):
    try:
        lossy()
    except TypeError:
        continue
    raise AssertionError("a part of the input was dropped")
