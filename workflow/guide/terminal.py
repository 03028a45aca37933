"""The conversation in the terminal: one line in, one action of the session."""

import re
from collections.abc import Callable, Sequence

from rich.console import Console

from ..engine.problem import Problem
from ..engine.values import format_value
from ..inputs.errors import InputError
from ..inputs.units import unit_of
from .addresses import addresses, group_of, key_for, plain_name
from .changes import Move
from .files import GuideFiles
from .phrases import explained
from .prompts import Reader
from .questions import Decision, Failure, Finished, Opening
from .screen import Screen
from .session import Session

HELP = (
    ("Enter", "Accept what is in brackets."),
    ("VALUE", "Use your own value, with or without its unit: 1 1/4 in"),
    ("... because REASON", "Record why: 10 because we have that cutter"),
    ("SYMBOL = VALUE", "Pin any value, also a computed one."),
    ("stage2.SYMBOL = VALUE", "In a train, pin one stage's value. With no address it serves every stage."),
    ("KEY = VALUE", "Change the duty or the title: power = 5 hp"),
    ("find = SYMBOLS", "Work out only these, and ask only for what they need: find = Wt, Wr"),
    ("unpin SYMBOL", "Leave a value to the method again."),
    ("back", "Go to the previous question."),
    ("back STEP", "Go to a step, by its number or one of its symbols."),
    ("undo", "Take back the last answer."),
    ("steps", "List the steps, with the choices so far."),
    ("why SYMBOL", "Show how a value comes about."),
    ("options", "List all the options of this question. Tab completes a name."),
    ("moved", "List all the values that the last change moved."),
    ("rest", "Accept every further recommendation, and finish."),
    ("quit", "Stop. Every answer is saved, and the same command resumes."),
)
_SYNONYMS = {"?": "help", "q": "quit", "exit": "quit", "accept the rest": "rest", "accept rest": "rest", "b": "back"}
_BECAUSE = re.compile(r",?\s+(?:because\s|#)\s*", re.IGNORECASE)
_ASSIGNMENT = re.compile(r"(?:pin\s+)?([^=]+?)\s*=\s*(.*)")


class Conversation:
    def __init__(self, session: Session, files: GuideFiles, console: Console, read: Reader) -> None:
        self._session, self._files, self._read = session, files, read
        self._screen = Screen(console, session)
        self._last_moved: Sequence[Move] = ()

    def run(self, messages: Sequence[str]) -> Problem | None:
        """Ask until the design is finished, and return its problem. None if the user quits."""
        session, screen = self._session, self._screen
        screen.say(session.state.problem.title or "Pitchline guide", "bold")
        screen.say("Type help for the commands. Every answer is saved, so you can stop at any time.", "dim")
        for message in messages:
            screen.say(message, "yellow")
        if session.state.accepted:
            screen.skip_calculations()
        screen.show()
        while True:
            before = session.state
            try:
                line = self._read(self._prompt(), self._names(), self._symbols()).strip()
                line = _SYNONYMS.get(line.lower(), line)
                if line.lower() == "quit":
                    return None
                if not line and isinstance(session.question, Finished):
                    return session.problem()
                self._act(line)
                if session.state is not before:
                    self._save()
                    self._last_moved = session.moved or self._last_moved
                    if line.lower() == "rest" and isinstance(session.question, Finished):
                        screen.calculations()
                        return session.problem()
                    screen.show()
            except InputError as error:
                screen.say(explained(error), "red")

    def _save(self) -> None:
        try:
            self._files.save(self._session)
        except InputError as error:
            self._screen.say(f"Your answers are not saved: {error}", "bold red")

    def _act(self, line: str) -> None:
        session, screen, question = self._session, self._screen, self._session.question
        commands: dict[str, Callable[[], None]] = {
            "": session.accept,
            "back": session.back,
            "undo": session.undo,
            "rest": session.accept_rest,
            "help": lambda: screen.columns(HELP, "bold"),
            "options": lambda: screen.say(" | ".join(self._options()) or "There is no list of options here."),
            "moved": lambda: screen.moves(self._last_moved) if self._last_moved else screen.say("Nothing has moved."),
        }
        word, _, argument = line.partition(" ")
        text, reason = [*_BECAUSE.split(line, maxsplit=1), ""][:2]
        if line.lower() in commands:
            commands[line.lower()]()
        elif isinstance(question, Opening) and question.key == "title" and line.lower() != "steps":
            session.answer(line)
        elif word.lower() == "back":
            session.back(argument.strip().removeprefix("to "))
        elif word.lower() == "steps":
            screen.steps(argument.strip())
        elif word.lower() == "why":
            screen.why(argument.strip() or session.subject)
        elif word.lower() == "unpin":
            session.unpin(argument.strip() or session.subject)
        elif (whole := _ASSIGNMENT.fullmatch(line)) and whole[1] in ("title", "find"):
            session.give(whole[1], whole[2])
        elif assignment := _ASSIGNMENT.fullmatch(text):
            session.give(assignment[1], assignment[2].strip('"'), reason)
        elif isinstance(question, Failure):
            offers = {str(number): offer for number, offer in enumerate((*question.offers, None), 1)}
            if line not in offers:
                raise InputError(f"Type a number from 1 to {len(offers)}, or help.")
            session.take(offers[line])
        else:
            session.answer(text.strip('"'), reason)

    def _prompt(self) -> str:
        session = self._session
        match question := session.question:
            case Opening():
                default = question.default or ("" if question.required else "skip")
                return _prompt(question.label, question.unit, default)
            case Decision(entry=entry):
                unit = unit_of(session.method.rules[entry.symbol].spec.unit, session.method.problem_units)
                return _prompt(self._label(question), unit if unit != entry.unit else "", entry.text())
            case Failure():
                return _prompt("Remedy", "", "1" if question.recommended else str(len(question.offers) + 1))
            case Finished():
                return _prompt("Finish", "", "write the files")
        label = ", ".join(filter(None, [f"Step {question.step.number}", session.subject]))
        return _prompt(label, "", "" if session.blocked is question else "go on")

    def _label(self, question: Decision) -> str:
        entry = question.entry
        if not question.also_for:
            return entry.name
        name = entry.name.split(": ", entry.symbol.count("."))[-1]
        return f"Every {group_of(self._session.method, entry.symbol)}: {name}"

    def _symbols(self) -> list[str]:
        """What to complete after a command or an address."""
        method = self._session.method
        if isinstance(self._session.question, Opening):
            return []
        values = self._session.forecast.values
        rules = [rule for rule in method.rules.values() if not rule.spec.intermediate]
        keys = [key_for(method, rule.symbol) for rule in rules if rule.symbol in values or not rule.cases]
        return list(dict.fromkeys([*addresses(method), *keys, *map(plain_name, keys)]))

    def _options(self) -> list[str]:
        question = self._session.question
        if isinstance(question, Decision):
            return [format_value(option) for option in question.options]
        return list(question.names) if isinstance(question, Opening) else []

    def _names(self) -> list[str]:
        """What to complete from. A menu of numbers would only be in the way."""
        question = self._session.question
        return [] if isinstance(question, Decision) and not isinstance(question.entry.value, str) else self._options()


def _prompt(label: str, unit: str, default: str) -> str:
    return f"{label}{f' ({unit})' if unit else ''}{f' [{default}]' if default else ''}: "
