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
    """The two ends of a range have one field, and so one name. The duty serves every stage, so it names none."""
    if rule.spec.end:
        return rule.spec.duty.replace("_", " ").capitalize()
    return rule.name.split(": ", rule.symbol.count("."))[-1] if rule.spec.duty else rule.name


def form_inputs(method: Method) -> list[FormInput]:
    """The duty, then whatever else the method may need, calls basic or gives an example of."""
    inputs = [FormInput("duty", key, method.duty[key]) for key in _duty_keys(method)]
    for rule in method.rules.values():
        spec = rule.spec
        is_own = not method.step(rule.step).part
        if is_own and not spec.duty and (spec.basic or rule.required or spec.example is not None):
            inputs.append(FormInput("choices", rule.symbol, (rule,)))
    return inputs


def _duty_keys(method: Method) -> list[str]:
    """A train's are in the order that one of its stages would have, and then come its own."""
    of_parts = [key for part in method.parts if part.is_design for key in _duty_keys(part.method)]
    return [key for key in dict.fromkeys([*of_parts, *method.duty]) if key in method.duty]
