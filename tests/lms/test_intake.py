"""Plain files, folders and zips, and the limits on any submission."""

import pytest
from support.downloads import write_folder, write_zip, zip_bytes, zip_link

from grader.errors import InputError
from grader.lms import contents
from grader.lms.intake import collect, read_one

DFT, IDFT = b"def dft(x): ...\n", b"def idft(X): ...\n"


def work(*paths, ignore=()):
    with collect(paths, ignore) as intake:
        return {each.id: each.read() for each in intake.submissions}


@pytest.mark.parametrize(("write", "wrapper"), [(write_folder, ""), (write_zip, "week 5/")])
def test_each_file_zip_or_folder_is_a_submission(tmp_path, write, wrapper):
    files = {
        "007.py": DFT,
        "a.b.PY": DFT,
        "bo.zip": zip_bytes({"lab/dft.py": DFT, "lab/lib/h.py": IDFT, "__MACOSX/lab/._x": ""}),
        "cy.d/dft.m": DFT,
        "di/report.pdf": b"%PDF",
        "notes.txt": "",
        "ed.rar": "",
        ".DS_Store": "",
    }
    path = write(tmp_path / "class.zip", {wrapper + name: data for name, data in files.items()})
    assert work(path) == {
        "007": {"007.py": DFT},
        "a.b": {"a.b.PY": DFT},
        "bo": {"dft.py": DFT, "lib/h.py": IDFT},
        "cy.d": {"dft.m": DFT},
        "di": {"report.pdf": b"%PDF"},
    }
    with collect([path]) as intake:
        assert [item.path for item in intake.unplaced] == [
            f"{path}/{wrapper}{name}" for name in ("ed.rar", "notes.txt")
        ]


def test_colliding_ids_stay_apart(tmp_path):
    write_folder(tmp_path, dict.fromkeys(["x/a.py", "x/a.ipynb", "x/b.py", "y/b.py"], DFT))
    found = work(tmp_path / "x", tmp_path / "y", tmp_path / "x")
    assert list(found) == ["a.ipynb", "a.py", "x/b.py", "y/b.py"]


@pytest.mark.parametrize(
    ("files", "ids"),
    [
        ({"dft.py": DFT}, ["work"]),
        ({"forward.py": DFT, "back.py": IDFT}, ["work"]),
        ({"dft.py": DFT, "dft_old.py": DFT, "plots.py": ""}, ["work"]),
        ({"spectrum.py": DFT, "try_it.py": "import spectrum"}, ["work"]),
        ({"q1/a.py": DFT, "q2/a.py": DFT + IDFT}, ["work"]),
        ({"al.py": DFT, "al.ipynb": DFT}, ["work"]),
        ({"al.py": DFT, "bo.py": DFT}, ["al", "bo"]),
        ({"al.py": DFT, "bo.py": "oops"}, ["al", "bo"]),
        ({"README.txt": "", "all/al/dft.py": DFT, "all/bo/dft.py": DFT}, ["al", "bo"]),
        ({f"lab{n}.py": DFT for n in range(8)}, [f"lab{n}" for n in range(8)]),
    ],
)
def test_a_students_zip_is_told_from_a_zip_of_a_class(tmp_path, files, ids):
    assert list(work(write_zip(tmp_path / "work.zip", files))) == ids


def test_our_own_output_is_no_submission(tmp_path):
    files = ["al.py", "roster.csv", "runs/new/x.html", "old/index.html", "old/results.json"]
    write_folder(tmp_path, dict.fromkeys(files, ""))
    with collect([tmp_path], [tmp_path / "runs/new", tmp_path / "roster.csv"]) as intake:
        assert [each.id for each in intake.submissions] == ["al"]
        assert [item.path for item in intake.unplaced] == [str(tmp_path / "old")]


def nested(depth):
    return zip_bytes({"inner.zip": nested(depth - 1)} if depth > 1 else {"dft.py": DFT})


def overstated():
    data = bytearray(zip_bytes({"dft.py": DFT}))
    start = data.index(b"PK\x01\x02") + 24
    data[start : start + 4] = (101 * 2**20).to_bytes(4, "little")
    return bytes(data)


BAD = {
    "damaged": lambda: b"not a zip",
    "path that leaves": lambda: zip_bytes({"../dft.py": DFT}),
    "link that leaves": lambda: zip_bytes({zip_link("dft.py"): "../good.zip"}),
    "limit of 100 MB": overstated,
    "limit of 2,000 files": lambda: zip_bytes({f"{n}.py": "" for n in range(2001)}),
    "nested deeper than the limit of 3": lambda: nested(4),
    "both a file and a folder": lambda: zip_bytes({"a": "", "a/dft.py": DFT}),
    "is not a zip": lambda: zip_bytes({"work.rar": "Rar!"}),
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_zip_costs_only_its_student(tmp_path, message):
    write_folder(tmp_path, {"bad.zip": BAD[message](), "good.zip": nested(3)})
    for paths in [tmp_path], sorted(tmp_path.iterdir()):
        with collect(paths) as intake:
            bad, good = intake.submissions
            assert good.read() == {"dft.py": DFT}
            with pytest.raises(InputError, match=rf"bad\.zip.*{message}"):
                bad.read()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("cut.zip", "damaged"),
        ("leaves.zip", "leaves the archive"),
        ("absent", "cannot be read"),
        ("papers", r"(?s)holds no submissions.*al\.pdf"),
    ],
)
def test_a_bad_path_is_refused(tmp_path, name, message):
    files = {
        "cut.zip": nested(1)[:-30],
        "leaves.zip": BAD["path that leaves"](),
        "papers/al.pdf": "",
    }
    with pytest.raises(InputError, match=message):
        collect([write_folder(tmp_path, files) / name])


def test_links_pull_in_nothing_from_outside_the_submission(tmp_path):
    write_folder(tmp_path, {"key.py": "key", "class/al/dft.py": DFT, "class/bo/dft.py": IDFT})
    links = {"al/key.py": "../../key.py", "al/bo.py": "../bo/dft.py", "al/up": "..", "al/o": "o"}
    for name, target in {**links, "al/own.py": "dft.py", "cy.py": "../key.py"}.items():
        (tmp_path / "class" / name).symlink_to(target)
    with collect([tmp_path / "class"]) as intake:
        al, _ = intake.submissions
        assert al.read() == {"dft.py": DFT, "own.py": DFT} == read_one(tmp_path / "class/al")
        assert len(al.notes) == len(links)
        assert "link" in intake.unplaced[0].reason


def test_a_zip_overwrites_nothing_beside_it(tmp_path):
    inner = zip_bytes({"dft.py": IDFT})
    write_folder(tmp_path, {"dft.py": DFT, "old.zip": inner, "more.zip": zip_bytes({"h.py": ""})})
    assert read_one(tmp_path) == {"dft.py": DFT, "h.py": b"", "old/dft.py": IDFT}


def test_a_package_keeps_its_name(tmp_path):
    path = write_zip(tmp_path / "al.zip", {"lab/pkg/__init__.py": "", "lab/pkg/dft.py": DFT})
    assert list(read_one(path)) == ["pkg/__init__.py", "pkg/dft.py"]


def test_a_large_attachment_does_not_cost_the_code(tmp_path):
    write_folder(tmp_path, {"al/dft.py": DFT})
    with (tmp_path / "al/demo.mp4").open("wb") as video:
        video.truncate(contents.MAX_BYTES + 1)
    assert work(tmp_path) == {"al": {"dft.py": DFT}}


def test_files_are_read_only_when_asked_for(tmp_path):
    with collect([write_folder(tmp_path, {"al.py": DFT})]) as intake:
        (tmp_path / "al.py").unlink()
        with pytest.raises(InputError, match=r"al\.py: cannot be read"):
            intake.submissions[0].read()
