"""A part as an assembly sees it: through its ports alone."""

import ast
from dataclasses import dataclass, field

from ...engine.method import Method
from ...engine.parts import Link, LinkKind
from ...engine.syntax import with_names


@dataclass(eq=False)
class Plugged:
    """A part whose links are being made."""

    address: str
    method: Method
    links: list[Link] = field(default_factory=list)

    def has(self, port: str) -> bool:
        return port in self.method.ports

    def __getitem__(self, port: str) -> str:
        """The port's expression, with the part's address."""

        def addressed(node: ast.Name | ast.Call) -> ast.expr | None:
            return ast.Name(f"{self.address}.{node.id}") if isinstance(node, ast.Name) else None

        tree = with_names(self.method.ports[port].tree, addressed)
        return ast.unparse(tree) if isinstance(tree, ast.Name | ast.Constant) else f"({ast.unparse(tree)})"

    def symbols(self, port: str) -> tuple[str, ...]:
        """The part's own symbols that a port names."""
        return self.method.ports[port].symbols if self.has(port) else ()

    def hand(self, port: str, source: str, kind: LinkKind = "given", *, is_choice: bool = False) -> None:
        """Link the symbol behind a port, unless it is linked already."""
        self.link(self.symbols(port)[0], source, kind, is_choice=is_choice)

    def link(self, symbol: str, source: str, kind: LinkKind, *, is_choice: bool = False) -> None:
        if all(link.symbol != symbol for link in self.links):
            self.links.append(Link(symbol, source, kind, is_choice))

    def copy(self, port: str, other: "Plugged", others_port: str = "") -> None:
        """Take each symbol that a port lists from the like one of another part."""
        for symbol, source in zip(self.symbols(port), other.symbols(others_port or port), strict=True):
            self.link(symbol, f"{other.address}.{source}", "copied")
