"""What people type, and how near is near enough."""

import cmath
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.sheets.typed.closeness import Closeness, closeness
from grader.sheets.typed.spelling import indices, readings, truth

ROOT = math.sqrt(2)
BINS = [10, -2 + 2j, -2, -2 - 2j]


def best(text, value):
    values = [complex(item) for item in (value if isinstance(value, list) else [value])]
    found = readings(text, single=not isinstance(value, list))
    usual = [closeness(reading.figures, values) for reading in found if not reading.doubtful]
    return max(usual, default=None)


SPELLINGS = [
    (
        2 - 2j,
        ["2-2j", "2 - 2i", "2 -j2", "2 − J·2", "-2i+2", "2(1-j)", "(2-2j)", "2-2*1j", "2 - 2 j"],
    ),
    (2 - 2j, ["2.83∠-45°", "2√2 e^(-jπ/4)", "2.828*exp(-1j*pi/4)", "2√2e^-jπ/4", "2.83<-0.785"]),
    (2 - 2j, [r"$2\sqrt{2}\,e^{-j\pi/4}$", "X[1] = 2-2j", "=2-2j", "2.00-2.00j.", "2,0-2,0i"]),
    (2j, ["j2", "2j", "j*2", "0+2i", "j 2", "sqrt(-4)", "2∠90", "2∠π/2"]),
    (0.5, ["1/2", ".5", "0,5", "½", r"\frac{1}{2}", r"\frac12", "5e-1", "2^-1", "+0.50"]),
    (0.5j, ["j/2", "1/2j", "1/2 j", "0.5i", "(1/2)j", "½j"]),
    (1.5, ["1 1/2", "1½", "3/2", "1,5"]),
    (ROOT, ["sqrt(2)", "√2", "sqrt2", "1.41", "1.4", "1,414", "1.4142135", "2^0.5", "2**(1/2)"]),
    (ROOT, ["root 2", "2/√2", "√2 ≈ 1.41", "np.sqrt(2)", "2cos(pi/4)", "2 cos 45°", "~1.41"]),
    (5 - 3 * ROOT, ["5-3√2", "0.76", "0.75", "0.757", "0.8", "0.77"]),
    (2 / 3, ["0.67", "0.66", "0.667", "0.7"]),
    (1562.5, ["1562.5 Hz", "1563", "1,562.5", "1.56 kHz", "1560", "1562,5", "f = 1.5625kHz"]),
    (5120, ["5120", "5,120", "5 120", "5.120", "512*10", "5120 multiplications", "N = 5120"]),
    (-1200, ["-1200", "−1.2 kHz", "- 1200 Hz", "-1,200"]),
    (BINS, ["{10, -2+2j, -2, -2-2j}", "10,-2+2i,-2,-2-2i", "10; -2+j2; -2; -2-j2;"]),
    (BINS, ["[10.+0.j -2.+2.j -2.+0.j -2.-2.j]", "10 -2+2j -2 -2-2j", "10\n-2+2j\n-2\n-2-2j"]),
    (BINS, ["10.0000 + 0.0000i  -2.0000 + 2.0000i  -2.0000 + 0.0000i  -2.0000 - 2.0000i"]),
    (BINS, ["X[k] = (10, -2 + 2j, -2, -2 - 2j)", "array([10.+0.j, -2.+2.j, -2.+0.j, -2.-2.j])"]),
    (
        BINS,
        ["X[0]=10, X[2]=-2, X[1]=-2+2j, X[3]=-2-2j", "X0 = 10; X1 = -2+2j; X2 = -2; X3 = -2-2j"],
    ),
    (
        BINS,
        ["2*{5, -1+j, -1, -1-j}", "[(10+0j), (-2+2j), (-2+0j), (-2-2j)]", "<10, -2+2j, -2, -2-2j>"],
    ),
    (
        BINS,
        [
            "10, -2+2j, -2 and -2-2j",
            "[10, -2+2j, -2-1.2e-16j, -2-2j]^T",
            "\uff11\uff10\uff0c-2+2j,-2,-2-2j",
        ],
    ),
    ([1.5, -2, 0.25], ["1,5; -2; 0,25", "1,5 -2 0,25", "1,5, -2, 0,25", "(1/4)(6, -8, 1)"]),
    ([1, 5, 2], ["1,5,2", "1, 5, 2", "1 5 2", "1;5;2", "1\t5\t2", "1,5,2,", "1 | 5 | 2"]),
    ([1, 2, -3, 4], ["[1 2; -3 4]", "[[1, 2], [-3, 4]]", "1, 2\n-3, 4", "[[ 1  2]\n [-3  4]]"]),
    ([1, 2, -3, 4], [r"\begin{bmatrix}1&2\\-3&4\end{bmatrix}", "(1, 2) (-3, 4)"]),
    ([3 + 2 * ROOT, -ROOT * 1j, 6], ["5.83, -1.41j, 6", "5.84, -1.42j, 6", "5.8, -1.4j, 6"]),
]


@pytest.mark.parametrize(("value", "texts"), SPELLINGS)
def test_sensible_spellings_are_right(value, texts):
    assert [text for text in texts if best(text, value) is not Closeness.SAME] == []


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2+2j", 2 - 2j),
        ("2.4", 2.5),
        ("3.1", 3),
        ("1.7", ROOT),
        ("5121", 5120),
        ("5100", 5120),
        ("1570.3", 1562.5),
        ("1, 2, 3", [1, 3, 2]),
        ("1, 2, 3.0", [1, 2, 4]),
        ("1/3", 0.25),
    ],
)
def test_other_values_are_wrong(text, value):
    assert best(text, value) is Closeness.APART


@pytest.mark.parametrize(("text", "value"), [("1", ROOT), ("63", 62.5), ("7/5", ROOT)])
def test_coarse_rounding_is_left_to_a_person(text, value):
    assert best(text, value) is Closeness.NEAR


@pytest.mark.parametrize(
    "text",
    [
        "see attached",
        "5 or 6",
        "1/0",
        "(1, 2",
        "01/02/2026",
        "2-Jan",
        "#NAME?",
        "9^9^9^9",
        "1e999",
        "(" * 500 + "1" + ")" * 500,
        "1," * 5000,
        "X[0]=1, X[0]=2",
        "__import__('os')",
    ],
)
def test_what_is_no_answer_has_no_reading(text):
    assert readings(text) == []


def test_an_unusual_precedence_is_a_doubtful_reading():
    assert [(r.figures[0].value, r.doubtful) for r in readings("1/2j")] == [
        (0.5j, False),
        (-0.5j, True),
    ]


def test_truths_and_indices():
    assert [truth(t) for t in ("TRUE", "t", "Yes.", "It is true, by duality")] == [True] * 4
    assert [truth(t) for t in ("False", "F", "no", "not true", "false: x = (0, j)")] == [False] * 5
    assert [truth(t) for t in ("true/false", "no idea", "true?", "true only if N=2", "1")] == [
        None
    ] * 5
    for text in (
        "0, 1, 2",
        "{2;1;0}",
        "n = 0..2",
        "0-2",
        "0 to 2",
        "y[0], y[1] and y[2]",
        "0 ≤ n ≤ 2",
    ):
        assert indices(text) == {0, 1, 2}, text
    assert indices("the first three") is None


@st.composite
def typed_lists(draw):
    """A list of complex quarters, and one of the ways to type it."""
    quarters = st.integers(-40, 40).map(lambda count: count / 4)
    values = draw(st.lists(st.builds(complex, quarters, quarters), min_size=1, max_size=6))
    separator = draw(st.sampled_from([",", ", ", ";", "; ", " ", "\n"]))
    comma = separator != "," and draw(st.booleans())
    form = draw(st.sampled_from(["{:g}", "{:.2f}", "fraction"]))
    unit = draw(st.sampled_from(["{}j", "{}i", "j{}", "{}*j", "i*{}"]))
    gap = draw(st.sampled_from(["", " "]))

    def size(part):
        text = f"{round(4 * abs(part))}/4" if form == "fraction" else form.format(abs(part))
        return text.replace(".", ",") if comma else text

    items = [
        f"{'-' * (v.real < 0)}{size(v.real)}{gap}{'+-'[v.imag < 0]}{gap}{unit.format(size(v.imag))}"
        for v in values
    ]
    wrapping = draw(st.sampled_from(["%s", "[%s]", "{%s}", "( %s )", "X[k] = {%s}"]))
    return wrapping % separator.join(items), values


@given(typed_lists(), st.integers(0, 5), st.sampled_from([1, -1, 1j, 0.5]))
@settings(max_examples=200)
def test_a_typed_list_is_its_values_and_no_others(case, place, change):
    text, values = case
    assert best(text, values) is Closeness.SAME
    values[place % len(values)] += change
    assert best(text, values) is not Closeness.SAME


@given(st.floats(-30, 30), st.floats(-30, 30), st.integers(1, 8))
def test_any_rounding_to_decimals_is_right(real, imaginary, places):
    text = f"{real:.{places}f}{imaginary:+.{places}f}j"
    assert best(text, complex(real, imaginary)) is Closeness.SAME


@given(st.one_of(st.text(max_size=40), st.text("0123456789 ,.;+-*/^()[]{}=jie√π∠°\\", max_size=30)))
@settings(max_examples=400)
def test_no_text_raises_or_gives_a_number_that_is_not_finite(text):
    for reading in (*readings(text), *readings(text, single=True)):
        assert reading.figures
        assert all(cmath.isfinite(f.value) and f.slack >= 0 for f in reading.figures)
    assert truth(text) in (True, False, None)
    assert all(index >= 0 for index in indices(text) or ())
