GIVENS = "H = 5 hp\nn = 300 rpm\nNp = 16\nNg = 48\nP = 6"
PROBLEM = {"method": "shigley", "units": "us", "givens": GIVENS, "find": "V, W^t"}


def test_a_paper_problem_is_answered_without_its_solution_being_shown(client, folder):
    # V = π · (16/6 in) · 300 rpm / 12 = 209.4 ft/min, and Wt = 33000 · 5 hp / V = 787.8 lbf
    page = client.page("/paper").submit("paper", PROBLEM)
    assert "209" not in page.text
    assert [path.suffixes for path in folder.glob("*.toml")] == [[".toml"]]
    page = page.submit("answers", {"more": "V = 200\nW^t = 825\nfoo = 1"})
    assert "1 carried, 1 wrong" in page.text
    assert "Right on your own V." in page.text
    assert (page.by_id["answer:Wt"]["value"], page.by_id["answers-more"]["words"].strip()) == ("825", "foo = 1")
    assert not any(figure in page.text for figure in ("209.4", "787"))


def test_a_paper_problem_can_be_worked_and_has_no_verdict(client):
    page = client.page("/paper").submit("paper", PROBLEM | {"solve": "yes"})
    assert "787.8 lbf" in page.text
    assert ("Not rated" in page.text, "Passes" in page.text) == (True, False)
    assert all(client.get(link).status_code == 200 for link in page.links if "/step/" in link)


def test_what_is_wrong_is_said_beside_its_field_and_the_text_is_kept(client, folder):
    form = client.page("/paper")
    page = form.submit("paper", PROBLEM | {"givens": "H = 5 hp\nP = 6"})
    assert "input_speed is missing" in page.error("paper", "givens")
    assert page.by_id["paper-givens"]["words"].strip() == "H = 5 hp\nP = 6"
    assert "Unknown symbol" in form.submit("paper", PROBLEM | {"find": "colour"}).error("paper", "find")
    assert "equals sign" in form.submit("paper", PROBLEM | {"givens": "five hp"}).error("paper", "givens")
    assert list(folder.glob("*.toml")) == []
