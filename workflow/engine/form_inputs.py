"""The inputs that a method asks for before its first step: in a starter file, the guide and the browser."""

from dataclasses import dataclass

from .method import Method, Rule


@dataclass(frozen=True)
class FormInput:
    section: str  # "duty" or "choices"
    key: str  # its name in that section of a problem file
    rules: tuple[Rule, ...]  # the ends of a range, or its alternative forms with the basic one first

    @property
    def rule(self) -> Rule:
        return self.rules[0]

    @property
    def field(self) -> str:
        return f"{self.section}.{self.key}"

    @property
    def label(self) -> str:
        return label_of(self.rule)


def label_of(rule: Rule) -> str:
    """The two ends of a range have one field, and so one name."""
    return rule.spec.duty.replace("_", " ").capitalize() if rule.spec.end else rule.name


def form_inputs(method: Method) -> list[FormInput]:
    """The duty, then whatever else the method may need, calls basic or gives an example of."""
    inputs = [FormInput("duty", key, rules) for key, rules in method.duty.items()]
    for rule in method.rules.values():
        spec = rule.spec
        is_own = not method.step(rule.step).part
        if is_own and not spec.duty and (spec.basic or rule.required or spec.example is not None):
            inputs.append(FormInput("choices", rule.symbol, (rule,)))
    return inputs
