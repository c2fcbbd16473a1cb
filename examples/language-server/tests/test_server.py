"""Drives the server's process through pytest-lsp, a client that checks what it receives against the protocol.

Positions are worked out here, from Python's own encoders, so that the server's arithmetic is not trusted.
"""

import asyncio
import itertools
import os
import random
import re
from collections.abc import AsyncIterator, Sequence
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams, JsonRpcMethodNotFound
from pytest_lsp import ClientServerConfig, LanguageClient

SAMPLE = (Path(__file__).parents[2] / "examples/compiler/sample.txt").read_text()
CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
LINE_END = re.compile(r"\r\n|\r|\n")
NUMBERS = itertools.count()


class Editor:
    """One open file, with the text and the semantic tokens that the client believes it has."""

    def __init__(self, client: LanguageClient, server: types.ServerCapabilities) -> None:
        assert server.semantic_tokens_provider and server.position_encoding
        self.client, self.server = client, server
        self.styles = server.semantic_tokens_provider.legend.token_types
        self.codec, self.unit = CODECS[server.position_encoding]
        self.id = types.TextDocumentIdentifier(f"file:///{next(NUMBERS)}.txt")
        self.text, self.version, self.result_id = "", 0, ""
        self.data: list[int] = []

    def position(self, offset: int) -> types.Position:
        lines = LINE_END.split(self.text[:offset])
        return types.Position(len(lines) - 1, len(lines[-1].encode(self.codec)) // self.unit)

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def replace(self, start: int, end: int, text: str) -> types.TextDocumentContentChangePartial:
        change = types.TextDocumentContentChangePartial(self.range(start, end), text)
        self.text = self.text[:start] + text + self.text[end:]
        return change

    async def diagnostics(self) -> list[tuple[types.Range, str]]:
        published = await self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        assert published.uri == self.id.uri
        return [(it.range, it.message) for it in published.diagnostics]

    async def open(self, text: str) -> list[tuple[types.Range, str]]:
        self.text = text
        item = types.TextDocumentItem(self.id.uri, "text", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return await self.diagnostics()

    async def close(self) -> None:
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))
        assert await self.diagnostics() == []

    async def send(self, *changes: types.TextDocumentContentChangeEvent) -> list[tuple[types.Range, str]]:
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.id.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))
        return await self.diagnostics()

    async def full(self) -> list[int]:
        result = await self.client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(self.id))
        assert result and result.result_id
        self.data, self.result_id = list(result.data), result.result_id
        return self.data

    async def delta(self) -> int:
        """Brings `data` up to date, and returns how many numbers the server has sent for that."""
        params = types.SemanticTokensDeltaParams(self.id, self.result_id)
        result = await self.client.text_document_semantic_tokens_full_delta_async(params)
        assert isinstance(result, types.SemanticTokensDelta) and result.result_id
        for edit in sorted(result.edits, key=lambda edit: -edit.start):
            self.data[edit.start : edit.start + edit.delete_count] = edit.data or []
        self.result_id = result.result_id
        return sum(len(edit.data or []) for edit in result.edits)

    async def in_range(self, start: int, end: int) -> Sequence[int]:
        params = types.SemanticTokensRangeParams(self.id, self.range(start, end))
        result = await self.client.text_document_semantic_tokens_range_async(params)
        assert result
        return result.data

    def decode(self, data: Sequence[int]) -> list[tuple[int, int, str]]:
        """The start, the end and the type of each semantic token, with offsets into the text."""
        lines, starts = LINE_END.split(self.text), [0, *(it.end() for it in LINE_END.finditer(self.text))]
        line, column, tokens = 0, 0, []
        for delta_line, delta_start, length, style, _ in zip(*[iter(data)] * 5, strict=True):
            line, column = line + delta_line, delta_start + (0 if delta_line else column)
            encoded = lines[line].encode(self.codec)
            assert length > 0 and (column + length) * self.unit <= len(encoded)
            start, end = (len(encoded[: at * self.unit].decode(self.codec)) for at in (column, column + length))
            tokens.append((starts[line] + start, starts[line] + end, self.styles[style]))
        return tokens

    def shown(self) -> list[tuple[str, str]]:
        return [(self.text[start:end], style) for start, end, style in self.decode(self.data)]


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[os.environ["LANGUAGE_SERVER"]]))
async def client(lsp_client: LanguageClient) -> AsyncIterator[None]:
    yield
    await asyncio.wait_for(lsp_client.shutdown_session(), 60)


async def start(client: LanguageClient, encoding: str | None = None) -> Editor:
    general = types.GeneralClientCapabilities(position_encodings=["unknown", encoding] if encoding else None)
    result = await client.initialize_session(types.InitializeParams(types.ClientCapabilities(general=general)))
    assert result.capabilities.position_encoding == (encoding or "utf-16")
    return Editor(client, result.capabilities)


@pytest.mark.parametrize("encoding", [None, *CODECS])
async def test_tokens_and_errors_are_where_they_are_written(client: LanguageClient, encoding: str | None) -> None:
    editor = await start(client, encoding)
    diagnostics = await editor.open('\ufefflet 𝑥 = "🦀\r\né${1}"; /* 🦀\r\n */ 🦀 if\r"\\q"')
    crab, escape = editor.text.rindex("🦀"), editor.text.index("\\q")
    assert [place for place, _ in diagnostics] == [editor.range(crab, crab + 1), editor.range(escape, escape + 2)]
    assert "unknown escape" in diagnostics[1][1]
    await editor.full()
    assert editor.shown() == [
        *[("let", "keyword"), ("𝑥", "variable"), ("=", "operator")],
        *[('"', "string"), ("🦀", "string"), ("é", "string"), ("1", "number"), ('"', "string")],
        *[("/* 🦀", "comment"), (" */", "comment"), ("if", "keyword"), ('"', "string"), ('"', "string")],
    ]

    assert len(await editor.send(editor.replace(crab, crab + 1, "𝑦"))) == 1
    await editor.delta()
    assert ("𝑦", "variable") in editor.shown()
    await editor.close()


@pytest.mark.parametrize("encoding", CODECS)
async def test_random_edits_give_what_opening_the_result_gives(client: LanguageClient, encoding: str) -> None:
    pieces = [*'x1 ;"{}$\\?é𝑥🦀\r\n', "\r\n", "/*", "*/", "//", "${", "let ", "9" * 20, SAMPLE, ";" * 300]
    rng, editor = random.Random(encoding), await start(client, encoding)
    await editor.open(SAMPLE.replace("\n", "\r\n") * 30)
    await editor.full()

    def some_range(longest: int) -> tuple[int, int]:
        start = rng.choice([0, len(editor.text), *(rng.randint(0, len(editor.text)) for _ in range(8))])
        end = min(start + rng.randint(0, longest), len(editor.text))
        # No position lies between CR and LF.
        start, end = (at - (at > 0 and editor.text[at - 1 : at + 1] == "\r\n") for at in (start, end))
        return start, end

    for _ in range(100):
        changes = [
            editor.replace(
                *some_range(rng.choice([0, 0, 2, 2, 300])), "".join(rng.choices(pieces, k=rng.randint(0, 3)))
            )
            for _ in range(rng.randint(1, 3))
        ]
        diagnostics = await editor.send(*changes)
        if rng.random() < 0.3:
            continue
        await editor.delta()
        fresh = Editor(client, editor.server)
        assert await fresh.open(editor.text) == diagnostics
        assert await fresh.full() == editor.data
        await fresh.close()

        first, last = some_range(200)
        expected = [it for it in editor.decode(editor.data) if it[0] < last and it[1] > first]
        assert editor.decode(await editor.in_range(first, last)) == expected


async def test_a_range_has_the_comment_before_an_error_at_the_end(client: LanguageClient) -> None:
    editor = await start(client)
    assert len(await editor.open('"${ // open')) == 1
    assert editor.decode(await editor.in_range(6, 8)) == [(4, 11, "comment")]


async def test_a_delta_is_small(client: LanguageClient) -> None:
    editor = await start(client)
    await editor.open(SAMPLE * 500)
    size, middle = len(await editor.full()), len(SAMPLE) * 250
    await editor.send(editor.replace(middle, middle, "x\n"))
    assert 0 < await editor.delta() < size / 50
    assert await editor.delta() == 0


async def test_ranges_are_clamped_and_the_whole_text_can_be_replaced(client: LanguageClient) -> None:
    editor = await start(client)
    await editor.open("a\r\nb")
    await editor.full()
    for line, text in [(0, "1"), (9, "2")]:
        beyond = types.Position(line, 99)
        await editor.send(types.TextDocumentContentChangePartial(types.Range(beyond, beyond), text))
    editor.text = "a1\r\nb2"
    await editor.delta()
    assert editor.shown() == [("a1", "variable"), ("b2", "variable")]

    for editor.text, expected in [("", []), ("7", [("7", "number")])]:
        await editor.send(types.TextDocumentContentChangeWholeDocument(editor.text))
        await editor.delta()
        assert editor.shown() == expected


async def test_the_server_goes_on_after_a_bad_request(client: LanguageClient) -> None:
    editor = await start(client)
    with pytest.raises(JsonRpcInvalidParams, match="is not open"):
        await editor.full()
    await editor.open("1")
    with pytest.raises(JsonRpcMethodNotFound):
        await client.text_document_hover_async(types.HoverParams(editor.id, editor.position(0)))
    outdated = types.SemanticTokensDeltaParams(editor.id, "an unknown result")
    result = await client.text_document_semantic_tokens_full_delta_async(outdated)
    assert isinstance(result, types.SemanticTokens) and editor.decode(result.data) == [(0, 1, "number")]
