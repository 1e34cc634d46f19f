import contextlib

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sapreport.plan.expressions import Compiler, ExpressionError, column

X = [-3.0, 0.0, 2.0, 7.0]
SCOPE = Compiler(lambda name, _: column((name, ""), "continuous"))


def joined(inner, forms):
    return st.builds(str.format, st.sampled_from(forms), inner, inner)


NUMBERS = st.recursive(
    st.sampled_from(["x", "1", "2", "0.5"]),
    lambda inner: joined(inner, ["{} + {}", "{} - {}", "({}) * {}", "min({}, {})", "-abs({})"]),
    max_leaves=6,
)
CONDITIONS = st.recursive(
    joined(NUMBERS, ["{} < {}", "{} == {}", "{} != {}", "0 <= {} <= {}"]),
    lambda inner: joined(inner, ["{} and {}", "({} or {})", "not {}"]),
    max_leaves=4,
)


def evaluate(text, kind):
    return np.broadcast_to(SCOPE.compile(text, kind).evaluate(lambda _: np.array(X)), len(X))


@given(NUMBERS, CONDITIONS)
def test_an_expression_means_what_it_does_in_python(number, condition):
    for text, kind in [(number, "continuous"), (condition, "condition")]:
        assert list(evaluate(text, kind)) == [float(eval(text, {"x": x})) for x in X]


@given(st.text(max_size=12) | st.text("x1 ()[]<>=+-*/.,'\"\0\\notif", max_size=20))
def test_any_text_is_an_expression_or_is_refused(text):
    with contextlib.suppress(ExpressionError):
        assert len(evaluate(text, "condition")) == len(X)
