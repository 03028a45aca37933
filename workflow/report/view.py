"""A record as the templates in reports/ see it."""

from collections.abc import Sequence
from datetime import UTC
from functools import cached_property

from markupsafe import Markup

from ..engine.record import AttemptRecord, ChartRecord, Record, Review, StepRecord, SummaryRow, ValueRecord
from ..engine.review_log import faults
from ..engine.standing import Standing, standings
from ..engine.values import Value, at_most
from . import figures, margins, stage_tables
from .charts import chart_svg
from .concerns import Concern, attention
from .drawing import design_svg
from .excerpts import Excerpt, excerpts
from .sections import Repeat, Section, ShopTable, own_steps, sections_of, shop_tables
from .typeset import Link
from .working import Working, origin_of

_NAMED_SIGNERS = 3
_NAME_CHARS = 40


class ReportView:
    """`link` gives the address that a symbol leads to. Without it, symbols are plain text.

    `reviews` are those of a verification, which knows more of them than the record alone can tell.
    """

    value_text = staticmethod(figures.value_text)
    shop_text = staticmethod(figures.shop_text)
    percent = staticmethod(figures.percent)
    origin = staticmethod(origin_of)
    negligible = margins.NEGLIGIBLE

    def __init__(self, record: Record, link: Link | None = None, reviews: Sequence[Standing] | None = None) -> None:
        self.record = record
        self.working = Working(record, link)
        self.edited = record.content_digest() != record.digest
        self.standings = standings(record) if reviews is None else reviews

    @cached_property
    def concerns(self) -> list[Concern]:
        return attention(self.record)

    @cached_property
    def effects(self) -> list[margins.Effect]:
        return margins.effects(self.record)

    @property
    def custom_files(self) -> list[str]:
        return [name for name in self.record.sources if name.startswith("custom/")]

    @property
    def methods(self) -> dict[str, str]:
        """The title and scope of the design's method, and of those of its stages."""
        stages = {part.method_title: part.method_scope for part in self.record.parts if part.method_scope}
        return {self.record.method_title: self.record.method_scope, **stages}

    @property
    def whole_name(self) -> str:
        return stage_tables.whole_name(self.record)

    @property
    def mesh_addresses(self) -> list[str]:
        return stage_tables.mesh_addresses(self.record)

    @property
    def duty(self) -> list[SummaryRow]:
        return stage_tables.shared_rows(self.record, self.record.summary.duty)

    @cached_property
    def stage_lines(self) -> list[stage_tables.StageLine]:
        return stage_tables.stage_lines(self.record)

    def shaft_table(self, part: str = "") -> stage_tables.ShaftTable:
        return stage_tables.shaft_table(self.record, part)

    @property
    def own_steps(self) -> list[tuple[StepRecord, Repeat]]:
        return own_steps(self.record)

    @property
    def shop_tables(self) -> list[ShopTable]:
        return shop_tables(self.record)

    @property
    def sections(self) -> list[Section]:
        return sections_of(self.record)

    def drawing(self, part: str = "") -> Markup:
        return Markup(design_svg(self.record, part=part))

    def chart(self, chart: ChartRecord, half_page: bool) -> Markup:
        return Markup(chart_svg(chart, width=380) if half_page else chart_svg(chart))

    def tables(self, step: StepRecord) -> list[Excerpt]:
        return excerpts(self.record, step.number)

    def entries(self, row: SummaryRow) -> list[ValueRecord]:
        return [self.record.values[symbol] for symbol in row.symbols]

    def factor(self, factor: Value | None) -> str:
        """A safety factor, with enough decimals to show on which side of the required one it lies."""
        if factor is None or isinstance(factor, str):
            return factor or "–"
        return margins.factor_text(self.record, factor)

    def required(self, row: SummaryRow) -> str:
        if not row.required:
            return "–"
        value = self.record.values[row.required].value
        return max(self.factor(value), figures.value_text(value), key=len)

    def too_low(self, row: SummaryRow, entry: ValueRecord) -> bool:
        return bool(row.required) and not at_most(self.record.values[row.required].value, entry.value)

    def departures(self, attempt: AttemptRecord) -> list[tuple[str, str]]:
        """The decisions in which a rejected attempt differs from the final design: symbols, with their values."""
        values = self.record.values
        return [
            (symbol, figures.value_text(value, values[symbol].unit if symbol in values else ""))
            for symbol, value in attempt.decisions.items()
            if symbol not in values or values[symbol].value != value
        ]

    def when(self, review: Review) -> str:
        time = review.time
        return f"{time.astimezone(UTC):%Y-%m-%d %H:%M} UTC" if time.tzinfo else f"{time:%Y-%m-%d %H:%M}"

    def sign_off(self) -> str:
        """Where the review stands, going by each reviewer's last word on this very design."""
        if faults(self.record) or any(one.altered for one in self.standings):
            return "The reviews were changed after they were written, so no sign-off counts."
        decisions = [one for one in self.standings if one.review.kind != "comment" and not one.superseded]
        current = [one.review for one in decisions if not one.stale]
        sentences = []
        for kind, verb in (("rejection", "Rejected"), ("approval", "Approved")):
            names = [_signer(review) for review in current if review.kind == kind]
            more = f" and {len(names) - _NAMED_SIGNERS} more" * (len(names) > _NAMED_SIGNERS)
            sentences += [f"{verb} by {', '.join(names[:_NAMED_SIGNERS])}{more}."] * bool(names)
        sentences = sentences or ["Not signed off."]
        if any(one.other_rules for one in decisions):
            sentences.append("That was under other rules: the present ones do not confirm its results.")
        if stale := len(decisions) - len(current):
            count = "1 earlier sign-off is" if stale == 1 else f"{stale} earlier sign-offs are"
            sentences.append(f"{count} stale: the design has changed since.")
        return " ".join(sentences)


def _signer(review: Review) -> str:
    return f"{review.name[:_NAME_CHARS]}{'…' * (len(review.name) > _NAME_CHARS)} ({review.time:%Y-%m-%d})"
