import errno
import io
import json
import os
import pickle
import zipfile
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
from gasketry._files import atomic
from samples import SAMPLES, assert_equal_results, fields_of
from support import DATA, NEEDS_UNIX, run_python

OLD = DATA / "format-1"
names = st.sampled_from(sorted(SAMPLES))


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("archives") / "result.npz"


def members(name):
    with np.load(OLD / f"{name}.npz") as file:
        return dict(file) | {"header": json.loads(file["header"].item())}


def write(path, contents):
    np.savez(path, **contents | {"header": np.array(json.dumps(contents["header"]).encode())})
    return path


def loads_or_is_refused(path):
    try:
        result = gk.load(path)
    except ValueError as error:
        assert path.name in str(error)
        return None
    assert fields_of(result) and repr(result)
    return result


@pytest.mark.parametrize("name", SAMPLES)
def test_round_trips(name, scratch):
    result = SAMPLES[name]()
    assert_equal_results(pickle.loads(pickle.dumps(result)), SAMPLES[name]())
    result.save(scratch)
    assert_equal_results(gk.load(scratch), result)
    assert_equal_results(pickle.loads(pickle.dumps(gk.load(scratch))), result)


@pytest.mark.parametrize("name", SAMPLES)
def test_format_1_opens_whole(name):
    result, stored = gk.load(OLD / f"{name}.npz"), members(name)
    assert stored["header"]["version"] == 1
    shared = stored.keys() & fields_of(result).keys() - {"sinks", "absorbed"}
    assert shared
    for field in shared:
        np.testing.assert_array_equal(getattr(result, field), stored[field])
    if name.startswith(("sandpile", "pile")):  # these depend on no random stream
        assert_equal_results(result, SAMPLES[name]())
    else:
        assert result.parameters == stored["header"]["parameters"]


@given(names, st.data())
def test_cut_or_flipped_bytes(scratch, name, data):
    whole = (OLD / f"{name}.npz").read_bytes()
    place = data.draw(st.integers(0, len(whole) - 1))
    scratch.write_bytes(whole[:place])
    assert loads_or_is_refused(scratch) is None
    scratch.write_bytes(
        whole[:place] + data.draw(st.binary(min_size=1, max_size=1)) + whole[place + 1 :]
    )
    if result := loads_or_is_refused(scratch):
        np.testing.assert_equal(fields_of(result).get("heights"), members(name).get("heights"))


junk = st.sampled_from(
    [None, -1, 0, 2, 17, 10**30, 1.5, "", "gasket", "square", "labelled", [], [[1]], {}, True]
)


@given(names, st.data())
def test_any_change_to_the_contents(scratch, name, data):
    contents = members(name)
    holders = [contents["header"], *(v for v in contents["header"].values() if isinstance(v, dict))]
    holder = data.draw(st.sampled_from([contents, *holders]))
    key = data.draw(st.sampled_from(sorted(holder.keys() - {"header"})))
    if data.draw(st.integers(0, 5)) == 0 or getattr(holder[key], "size", 1) == 0:
        del holder[key]
    elif holder is not contents:
        holder[key] = data.draw(junk)
    elif holder[key].dtype.kind == "S":
        holder[key] = np.array(json.dumps(data.draw(junk)).encode())
    else:
        flat = holder[key].reshape(-1)
        flat[data.draw(st.integers(0, flat.size - 1))] = data.draw(st.integers(-(2**31), 2**31 - 1))
    loads_or_is_refused(write(scratch, contents))


@pytest.mark.parametrize(
    "name, change, message",
    [
        ("sandpile", lambda c: c["header"].update(version=2), "newer.*upgrade"),
        ("sandpile", lambda c: c["header"].update(format="other"), "not saved by gasketry"),
        ("sandpile", lambda c: c["header"].update(mass=101), "inconsistent"),
        ("sandpile", lambda c: c["header"]["graph"].update(level=17), "far larger"),
        ("sandpile", lambda c: c["header"]["graph"].update(level=4), "shape"),
        ("sandpile", lambda c: c["odometer"].__iadd__(1), "verification failed"),
        ("sandpile", lambda c: c.update(heights=c["heights"].astype(object)), "wrong type"),
        ("manna", lambda c: c["header"]["graph"].update(level=5000), "far larger"),
        ("idla", lambda c: c["arrival"].put(0, 1), "inconsistent"),
        ("pile-stabilized", lambda c: c["absorbed"].__iadd__(1), "inconsistent"),
        ("pile-labelled", lambda c: c["targets"].put(0, 99), "outside its graph"),
        ("pile-labelled", lambda c: c["targets"].put(0, 3), "one end only"),
    ],
)
def test_refusals(scratch, name, change, message):
    contents = members(name)
    change(contents)
    with pytest.raises(ValueError, match=f"result.npz.*{message}"):
        gk.load(write(scratch, contents))


def test_foreign_files(scratch):
    np.savez(scratch, heights=np.arange(3))
    with pytest.raises(ValueError, match="not saved by gasketry"):
        gk.load(scratch)
    scratch.write_text("i,j,chips\n")
    with pytest.raises(ValueError, match="not an .npz"):
        gk.load(scratch)


def test_an_array_that_declares_a_huge_size(scratch):
    contents = members("fluctuations")
    del contents["radii"]
    head = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        head, {"descr": "<i8", "fortran_order": False, "shape": (10**12,)}
    )
    with zipfile.ZipFile(write(scratch, contents), "a") as archive:
        archive.writestr("radii.npy", head.getvalue())
    with pytest.raises(ValueError, match="declares 8000000000000 bytes"):
        gk.load(scratch)


@pytest.mark.parametrize("ending", ["npz", "csv", "png"])
@pytest.mark.parametrize("fault", ["signal.SIG_IGN", "signal.SIG_DFL"], ids=["full disk", "kill"])
@NEEDS_UNIX
def test_a_failed_write_leaves_the_old_file(tmp_path, ending, fault):
    path = tmp_path / f"old.{ending}"
    path.write_text("precious")
    finished = run_python(
        "import resource, signal, sys, gasketry, matplotlib.font_manager\n"
        f"signal.signal(signal.SIGXFSZ, {fault})\n"
        "resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))\n"
        "gasketry.grow_idla(5000).save(sys.argv[1])",
        path,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert finished.returncode != 0 and path.read_text() == "precious"
    if fault == "signal.SIG_IGN":
        assert path.name in finished.stderr and list(tmp_path.iterdir()) == [path]


@NEEDS_UNIX
def test_links_and_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target.npz", tmp_path / "link.npz"
    target.touch(0o600)
    link.symlink_to(target)
    gk.grow_sandpile(5).save(link)
    assert (
        link.is_symlink() and gk.load(target).mass == 5 and target.stat().st_mode & 0o777 == 0o600
    )


@pytest.mark.parametrize("denials", [3, 100])
def test_a_file_that_another_program_has_open(tmp_path, monkeypatch, denials):
    (path := tmp_path / "old.npz").write_text("precious")
    pauses, replace = [], os.replace

    def replace_as_windows_does(draft, target):
        if len(pauses) <= denials:
            raise PermissionError(errno.EACCES, "Access is denied", str(draft))
        replace(draft, target)

    monkeypatch.setattr(os, "replace", replace_as_windows_does)
    monkeypatch.setattr(atomic, "time", SimpleNamespace(sleep=pauses.append))
    if denials == 3:
        gk.grow_sandpile(5).save(path)
        assert gk.load(path).mass == 5
    else:
        with pytest.raises(PermissionError, match="unchanged.*another program.*old.npz"):
            gk.grow_sandpile(5).save(path)
        assert path.read_text() == "precious" and 1 < sum(pauses) < 2
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name != "nt", reason="only Windows locks a file that is open")
def test_an_open_file_is_kept_on_windows(tmp_path):
    (path := tmp_path / "old.npz").write_text("precious")
    with open(path), pytest.raises(PermissionError, match="another program"):
        gk.grow_sandpile(5).save(path)
    assert path.read_text() == "precious" and list(tmp_path.iterdir()) == [path]


def test_a_label_that_cannot_be_saved(tmp_path):
    with pytest.raises(TypeError, match="cannot be saved"):
        gk.grow_rotor(1, space=gk.Graph.from_edges([(frozenset(), 1)])).save(tmp_path / "a.npz")
    assert not list(tmp_path.iterdir())
