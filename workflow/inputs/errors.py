"""The one error that users see."""


class InputError(Exception):
    """Input that cannot be used. The message names the file, the field and the fix."""

    def __init__(self, problem: str, *, file: str = "", field: str = "") -> None:
        super().__init__(problem)
        self.problem = problem
        self.file = file
        self.field = field

    def at(self, *, file: str = "", field: str = "") -> "InputError":
        """Return this error with whichever of the file and field it still lacks."""
        return InputError(self.problem, file=self.file or file, field=self.field or field)

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.field, self.problem) if part)
