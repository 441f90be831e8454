"""Files that users stored in format 1 still open, and still mean what they meant."""

import json
import shutil
from pathlib import Path

import pytest
from support.commands import submissions

from grader.cli.main import run

SAMPLES = Path(__file__).parent / "data" / "format-1"
GRADE = ["grade", "assignment.yaml", "class", "-o", "out", "-j", "1"]


@pytest.fixture(autouse=True)
def samples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "samples"))


def results(path="out/results.json"):
    return json.loads(Path(path).read_bytes())


def keys(value, path=""):
    """Return the path of every key, leaving out those that are data, such as a law's symbols."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    if not isinstance(value, dict) or path.endswith(("given", "sizes", "answer")):
        return set()
    own = {f"{path}.{name}" for name in value}
    return own.union(*(keys(item, f"{path}.{name}") for name, item in value.items()))


def assert_no_field_is_lost(command):
    assert keys(results(f"results/{command}.json")) <= keys(results())


def test_an_assignment_with_its_spec_overrides_and_earlier_results():
    Path("out").mkdir()
    shutil.copy("results/grade.json", "out/results.json")
    assert run([*GRADE, "--overrides", "overrides.yaml"]) == 0
    first = submissions("out")["a"]
    assert [task["score"] for task in first["tasks"]] == [5, 1, 2, 1, 1]
    assert first["score"] == 9  # 10 points, a day after the extension
    assert results()["moved"] == [{"id": "b", "before": 0, "after": 3}]
    assert_no_field_is_lost("grade")


def test_a_spec():
    assert run(["prove", "spec.yaml", "--max-n", "4", "-o", "out", "-j", "1"]) == 0
    assert [law["status"] for law in results()["laws"]] == ["proved", "proved", "refuted"]
    assert_no_field_is_lost("prove")


def test_a_target():
    assert run(["conform", "target.yaml", "--quick", "-o", "out", "-j", "1"]) == 0
    assert results()["targets"][0]["verdict"] == "conforms"
    assert_no_field_is_lost("conform")


def test_a_sheet_with_its_own_template():
    assert run(["sheet", "sheet.yaml", "-o", "out", "-j", "1"]) == 0
    first, _, _, _ = results()["variants"][0]["problems"]
    samples = first["given"]["x"]
    assert first["answer"] == pytest.approx((sum(samples[::2]) - sum(samples[1::2])) / len(samples))
    assert_no_field_is_lost("sheet")
