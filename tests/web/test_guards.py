"""Who is let in, and what may write. The requests go to the application itself, not over a network."""

import io
import socket

import pytest

import tcm
from tcm.web import guards
from tcm.web.guards import Access
from tests.support import scalar

TOKEN = "a token of some length"
COPY = {"name": "copied", "parent": "reference"}


def copies(location):
    return scalar(tcm.connect(location), "SELECT count(*) FROM common_scenario WHERE scenario = 'copied'")


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:8765", 200), ("127.0.0.1", 200), ("[::1]:80", 200), ("other.test", 400), ("localhost.test", 400)],
)
def test_only_its_own_names_are_answered(visit, brief_file, host, status):
    response = visit(brief_file).client.get("/policies", headers={"Host": host})
    assert response.status_code == status
    assert ("adopted" in response.text) == (status == 200)


def test_a_write_needs_the_forms_key_and_the_same_site(visit, brief_copy):
    visitor = visit(brief_copy)
    refused = [
        visitor.client.post("/scenarios", data=COPY),
        visitor.post("/scenarios", COPY | {"form_key": "é"}),
        visitor.post("/scenarios", COPY, headers={"Origin": "http://localhost:1"}),
        visitor.post("/scenarios", COPY, headers={"Origin": "null"}),
        visitor.post("/scenarios", COPY, headers={"Sec-Fetch-Site": "same-site"}),
        visitor.client.get("/sql?sql=select 1", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}),
    ]
    assert ({each.status_code for each in refused}, copies(brief_copy)) == ({403}, 0)
    assert visitor.post("/scenarios", COPY, headers={"Origin": "http://localhost"}).status_code == 303
    assert copies(brief_copy) == 1


def test_with_a_token_nothing_is_shown_or_changed_until_it_is_given(visit, brief_copy):
    visitor = visit(brief_copy, Access(token=TOKEN, other_names=["Office.test"]))
    for response in (visitor.get("/"), visitor.get("/nowhere"), visitor.post("/scenarios", COPY)):
        assert response.status_code == 401
        assert brief_copy.name not in response.text
    assert brief_copy.name not in visitor.get("/assets/nothing").text
    assert visitor.post("/sign-in", {"token": "wrong"}).status_code == 401
    cookie = visitor.post("/sign-in", {"token": TOKEN}).headers["Set-Cookie"]
    assert "HttpOnly" in cookie and TOKEN not in cookie
    assert (visitor.get("/policies").status_code, copies(brief_copy)) == (200, 0)
    assert visitor.client.get("/", headers={"Host": "office.test"}).status_code == 401


def test_serving_beyond_loopback_needs_a_long_token():
    with pytest.raises(tcm.TcmError, match="needs a token"):
        Access("0.0.0.0")
    with pytest.raises(tcm.TcmError, match="at least 16"):
        Access("0.0.0.0", "short")
    assert Access("0.0.0.0", TOKEN).knows("192.0.2.7")
    assert not Access("0.0.0.0", TOKEN).knows("other.test")
    assert not Access().knows("192.0.2.7")


def test_a_port_in_use_gives_a_plain_message(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert result.exit_code == 1 and "it is in use" in result.stderr
    assert not list(tmp_path.iterdir())


def test_an_upload_over_the_limit_is_refused(visit, brief_file, monkeypatch):
    monkeypatch.setattr(guards, "MOST_UPLOAD_MB", 1)
    visitor = visit(brief_file)
    response = visitor.post("/links", {"file": (io.BytesIO(b"1" * 2**20), "links.csv")})
    assert response.status_code == 413 and "too large" in response.text
    assert visitor.post("/links", {"file": (io.BytesIO(b"1"), "../links.csv")}).status_code == 303
