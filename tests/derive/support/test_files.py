import pytest

from derive.support.errors import InputError
from derive.support.files import read_text, write_file

TEXT = "D = 1.8 µm²/s at 25 °C, as measured in the first of the two cells\nsecond line\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    (tmp_path / "a").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "a", 1000) == TEXT


def test_a_file_past_the_limit_is_refused(tmp_path):
    (tmp_path / "a").write_text("x" * 11)
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(tmp_path / "a", 10)


def test_a_file_is_overwritten_only_when_asked(tmp_path):
    write_file(tmp_path / "a", "mine")
    with pytest.raises(InputError, match="--force"):
        write_file(tmp_path / "a", "new")
    assert (tmp_path / "a").read_text() == "mine"
    write_file(tmp_path / "a", "new", overwrite=True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "new")]


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="Cannot write"):
        write_file(tmp_path / "folder", "text", overwrite=True)
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]
