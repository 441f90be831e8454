"""A lecturer's own template file, which takes no Python."""

import numpy as np
import pytest

import dftref
from grader.cli.main import run

OWN = """\
format: 1
templates:
  - id: dc
    title: The mean
    draw:
      N: [3, 4]
      x: {length: N, from: 1, to: 9}
    where: sum(x) % N == 0
    problem: Find the mean of $x[n] = <<x>>$ from its DFT.
    answer: dft(x)[0]/N
    mistakes:
      - {id: scale, answer: N*answer, message: That is the sum.}
    solution:
      - math: X[0] = <<sum(x[n] for n in range(N)) | terms numbers>> = <<sum(x)>>
"""


@pytest.fixture
def own(sheet_file, tmp_path):
    def write(old="", new=""):
        assert old in OWN
        (tmp_path / "own.yaml").write_text(OWN.replace(old, new, 1), encoding="utf-8")
        return sheet_file(["dc"], templates=["own.yaml"])

    return write


def test_it_is_drawn_solved_and_marked(own, dftcheck, table):
    variants = dftcheck("out", "sheet", own(), "--variants", 5)["variants"]
    problems = [variant["problems"][0] for variant in variants]
    assert [p["answer"] for p in problems] == [np.mean(p["given"]["x"]) for p in problems]
    rows = [
        ["Variant", "1"],
        ["v001", problems[0]["answer"]],
        ["v002", sum(problems[1]["given"]["x"])],
    ]
    first, second = dftcheck("marks", "mark", own(), table(rows))["submissions"]
    assert first["score"] == 2
    assert second["problems"][0]["findings"] == [{"id": "scale", "message": "That is the sum."}]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "% N == 0",
            "> 100",
            'own.yaml:3: the template "dc" found no usable numbers in 2000 draws',
        ),
        ("dft(x)[0]/N", "dft(y)[0]/N", 'own.yaml:10: unknown symbol "y"'),
        ("dft(x)[0]/N", "dtf(x)", 'own.yaml:10: unknown function "dtf"'),
        ("dft(x)[0]/N", "log2(3*N)", "exact arithmetic cannot express a logarithm."),
        ("<<x>>$", "<<x>>", 'own.yaml:9: a "$" or a "<<" is not closed'),
        ("$x[n]", r"$\input{x}", r'own.yaml:9: unknown LaTeX command "\input"'),
        ("terms numbers", "term", 'own.yaml:14: unknown form "term". Did you mean "terms"?'),
        ("<<sum(x)>>", "<<sum(x) + 1>>", "own.yaml:14: this step would print"),
        ("    mistakes:", "    check: sum(x)\n    mistakes:", "but check gives"),
        ("from: 1, to: 9", "from: 9, to: 1", "nothing to draw for x"),
        ("    where:", "    let: {a: b, b: a}\n    where:", "is defined by itself"),
    ],
)
def test_a_fault_in_it_is_placed(old, new, message, own, refusal, tmp_path):
    assert message in refusal("sheet", own(old, new))
    assert not list(tmp_path.glob("refused/*/*"))


def test_no_sheet_is_written_when_the_two_routes_disagree(own, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(dftref, "dft", lambda x: np.fft.fft(x) + 0.001)
    assert run(["sheet", str(own()), "-o", str(tmp_path / "out")]) == 3
    assert "with dftref it is" in capsys.readouterr().err
    assert not list(tmp_path.glob("out/*/*"))
