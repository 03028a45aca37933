from pitchline.report import attention


def about(record, subject):
    return [concern for concern in attention(record) if concern.subject == subject]


def test_failures_come_first_and_priorities_fall(failing):
    concerns = attention(failing)
    assert {concern.subject for concern in concerns[: len(failing.failures)]} == {one.id for one in failing.failures}
    ranks = [("high", "medium", "low").index(concern.priority) for concern in concerns]
    assert ranks == sorted(ranks)


def test_a_far_pin_is_raised_with_its_reason_and_a_decision_is_not(failing):
    (pin,) = about(failing, "JP")
    assert (pin.kind, pin.priority, pin.step) == ("pin", "high", "18")
    assert "above" in pin.text
    assert "read from the chart" in pin.text
    assert about(failing, "F") == []


def test_a_pin_near_the_computed_value_is_not_raised(design_with):
    assert about(design_with({"JP": 0.32}), "JP") == []


def test_every_default_is_listed_until_it_is_confirmed(passing, design_with):
    defaults = {symbol for symbol, entry in passing.values.items() if entry.origin == "default"}
    assert {concern.subject for concern in attention(passing) if concern.kind == "default"} == defaults
    # At 0.999 the reliability factor is 1.25, which takes the lowest safety factor below 1.
    assert [concern.priority for concern in about(passing, "R")] == ["high"]
    assert about(design_with({}, {"reliability": 0.99}), "R") == []


def test_thin_margins_and_edges_of_ranges(passing, changed):
    def raised(kind, margin):
        check = passing.checks[0].model_copy(update={"id": "probe", "kind": kind, "margin": margin})
        return [(one.kind, one.priority) for one in about(changed(passing, checks=(check,)), "probe")]

    assert raised("strength", 0.02) == [("margin", "high")]
    assert raised("strength", 0.1) == raised("strength", 0.0) == [("margin", "medium")]
    assert raised("range", 0.05) == [("range", "medium")]
    assert raised("strength", 0.5) == raised("range", 0.5) == raised("other", 0.01) == []
