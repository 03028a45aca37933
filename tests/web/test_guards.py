import asyncio
import re

import pytest

from pitchline import design, read_record
from pitchline.review import save_record
from pitchline.web import start_pages
from pitchline.web.app import create_app
from pitchline.web.guards import MAX_BODY_BYTES

START = {"source": "example:lewis"}
MARKUP = '"><script>alert(1)</script><b x="'


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "127.0.0.1.other.example:8000", ""])
def test_a_foreign_host_is_refused(client, host):
    assert client.get("/", headers={"host": host}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"origin": "http://other.example"},
        {"origin": "http://127.0.0.1:9000"},
        {"origin": "null"},
        {"sec-fetch-site": "cross-site", "sec-fetch-dest": "document"},
        {"sec-fetch-site": "same-site"},
    ],
)
def test_another_sites_form_is_refused(client, contents, headers):
    assert client.post("/start", data=START, headers=headers).status_code == 403
    assert contents() == {}


def test_our_own_forms_and_links_from_elsewhere_are_taken(client):
    own = {"host": "localhost:8000", "origin": "http://localhost:8000", "sec-fetch-site": "same-origin"}
    assert client.post("/start", data=START, headers=own, follow_redirects=False).status_code == 303
    for kind, status in (("document", 200), ("image", 403), ("iframe", 403)):
        assert client.get("/", headers={"sec-fetch-site": "cross-site", "sec-fetch-dest": kind}).status_code == status


def test_pages_need_nothing_from_elsewhere(client, saved):
    for address in ("/", "/design/chipper", "/review/chipper", "/explore", "/homework", "/absent"):
        response = client.get(address)
        assert response.headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
        assert not re.search(r'(src|href|action)="(?!/[^/]|/"|#)', response.text)
    assert {client.get(address).status_code for address in ("/docs", "/redoc", "/openapi.json")} == {404}


@pytest.mark.parametrize("name", ["../secret", "..\\secret", "link", "chipper\x00", "x" * 5000, "."])
def test_no_name_leads_out_of_the_folder(client, saved, chipper, name):
    secret = saved.parent.parent / "secret.record.toml"
    before = save_record(design(chipper | {"title": "Secret"}), secret).record
    try:
        saved.with_name("link.record.toml").symlink_to(secret)
    except OSError:
        pytest.skip("this account cannot make symbolic links")
    quoted = "".join(f"%{byte:02x}" for byte in name.encode())
    responses = [client.get(address.format(quoted)) for address in ("/design/{}", "/download/{}/record")]
    responses += [
        client.get("/compare", params={"a": "chipper", "b": name}),
        client.post("/start", data={"source": f"design:{name}"}),
        client.post("/start", data={"source": f"file:{secret}"}),
        client.post(f"/review/{quoted}", data={"name": "Reviewer A", "kind": "approval", "digest": before.digest}),
    ]
    assert {response.status_code for response in responses} == {404}
    assert "Secret" not in client.get("/").text
    assert read_record(secret) == before


def test_an_uploads_name_is_only_a_wish(client, saved, contents, examples):
    data = (examples / "wood_chipper.toml").read_bytes()
    for name in ("../../up.toml", "C:\\rules\\con.toml", "chipper.revision-1.record.toml"):
        client.page("/").submit("upload", files={"file": (name, data)})
    assert contents().keys() == {f"{name}.record.toml" for name in ("chipper", "up", "_con", "chipper-2")}


def test_an_upload_cannot_bring_rules(client, contents, examples):
    data = f"rules = '{examples / 'house_rules'}'\n".encode() + (examples / "wood_chipper.toml").read_bytes()
    assert client.page("/").submit("upload", files={"file": ("own.toml", data)}).status == 422
    assert contents() == {}


@pytest.mark.parametrize("declared", [True, False])
def test_an_oversized_upload_is_refused_before_it_is_read(folder, declared):
    """The test client would buffer the body, so this feeds the application an endless one by itself."""
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="big"\r\n\r\n'
    headers = [(b"host", b"localhost"), (b"content-type", b"multipart/form-data; boundary=x")]
    headers += [(b"content-length", b"1000000000")] * declared
    scope = {"type": "http", "method": "POST", "path": "/review", "query_string": b"", "headers": headers}
    chunks, sent = [], []

    async def receive():
        chunks.append(b"0" * 10**6 if chunks else head)
        return {"type": "http.request", "body": chunks[-1], "more_body": True}

    async def send(message):
        sent.append(message)

    asyncio.run(create_app(folder)(scope, receive, send))
    assert sent[0]["status"] == 413
    assert sum(map(len, chunks)) <= (0 if declared else MAX_BODY_BYTES + 10**6)


@pytest.mark.parametrize("back", ["//other.example", "/\\other.example", "http://other.example", "/\r\nX: y"])
def test_a_form_leads_back_only_to_our_own_pages(client, back):
    response = client.post("/start", data={"source": "example:none", "back": back}, follow_redirects=False)
    assert response.headers["location"].startswith("/?note=")


def test_users_text_stays_text(client, saved):
    pages = [client.page("/design/chipper/duty").submit("duty", {"title": MARKUP})]
    pages += [client.page("/design/chipper/step/13").submit("pin-F", {"value": "1.2", "reason": MARKUP})]
    pages += [pages[-1].submit("pin-F", {"value": MARKUP})]
    pages += [client.page("/review/chipper").submit("sign", {"kind": "comment", "name": MARKUP, "comment": MARKUP})]
    pages += [client.page(address) for address in ("/", "/review/chipper/value/F", "/compare?a=chipper&b=chipper")]
    pages += [client.page("/homework/answers", source="design:chipper").submit("answers", {"answer:Ko": MARKUP})]
    pages += [client.page("/explore", source="design:chipper", center_distance=MARKUP)]
    for page in pages:
        assert "&lt;script&gt;alert" in page.html
        assert "<script>alert" not in page.html


def test_an_odd_file_name_has_working_links(client, saved):
    saved.rename(saved.with_name("50% #2 größe.record.toml"))
    link = next(link for link in client.page("/").links if link.startswith("/design/"))
    assert "Pd is set" in client.page(f"{link}/step/4").submit("pin-Pd", {"option": "10"}).text


@pytest.mark.parametrize(
    "address",
    [
        *("/new?method=x", "/new?units=x", "/preview", "/preview?problem=%00%ff[", "/compare", "/assets/x"),
        *("/design/chipper/step/x", "/review/chipper/value/x", "/download/chipper/dxf/x", "/explore?source=x"),
        *("/explore/front.csv", "/explore?source=example:mott&minimize=x", "/homework/answers", "/start"),
    ],
)
def test_a_bad_address_gets_a_page_that_explains(client, saved, address):
    page = client.page(address)
    assert 400 <= page.status < 500
    assert "on this computer only" in page.text


def test_an_empty_or_garbled_form_is_refused(client, saved, contents):
    before = contents()
    addresses = ["/new", "/start", "/start/upload", "/preview", "/review", "/review/chipper", "/homework/class"]
    addresses += ["/homework/problem", "/homework/answers?source=example:mott"]
    for address in addresses + [f"/design/chipper/{change}" for change in ("duty", "pin", "remedy", "undo")]:
        for kind in ("text/plain", "multipart/form-data", "multipart/form-data; boundary=x"):
            response = client.post(address, content=b"\xff--x", headers={"content-type": kind})
            assert 400 <= response.status_code < 500, (address, kind)
    assert contents() == before


def test_a_fault_of_our_own_shows_no_traceback(client_with, monkeypatch):
    monkeypatch.setattr(start_pages, "methods", lambda rules: 1 / 0)
    client = client_with(raise_server_exceptions=False)
    page = client.page("/")
    assert page.status == 500
    assert "could not make this page" in page.text
    assert "ZeroDivision" not in page.html
