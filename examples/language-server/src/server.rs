//! The conversation with the client: the handshake, and then one message after the other.

use std::collections::HashMap;
use std::error::Error;

use lexgen_runtime::ColumnUnit;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest, SemanticTokensRangeRequest,
};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, InitializeParams,
    PositionEncodingKind, PublishDiagnosticsParams, SemanticTokens, SemanticTokensDelta,
    SemanticTokensDeltaParams, SemanticTokensFullDeltaResult, SemanticTokensFullOptions,
    SemanticTokensOptions, SemanticTokensParams, SemanticTokensRangeParams, ServerCapabilities,
    TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, json, to_value};

use crate::delta::Sent;
use crate::document::Document;
use crate::highlight;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Serves one client until it says `shutdown` and `exit`.
pub fn run(connection: Connection) -> Outcome<()> {
    let (id, params) = connection.initialize_start()?;
    let (encoding, unit) = choose_encoding(from_value(params)?);
    connection.initialize_finish(id, json!({ "capabilities": capabilities(encoding) }))?;

    let mut server = Server { unit, files: HashMap::new(), results: 0 };
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => return Ok(()),
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Notification(Notification { method, params }) => match server.follow(&method, params) {
                Ok(Some(diagnostics)) => {
                    connection
                        .sender
                        .send(Notification::new(PublishDiagnostics::METHOD.into(), diagnostics).into())?;
                }
                Ok(None) => {}
                // A notification has no answer that could carry the error.
                Err(error) => eprintln!("{method}: {error}"),
            },
            Message::Response(_) => {}
        }
    }
    Err("the client left without a `shutdown` request".into())
}

/// The first encoding in the client's list that we know. Every client has UTF-16.
fn choose_encoding(params: InitializeParams) -> (PositionEncodingKind, ColumnUnit) {
    let known = [
        (PositionEncodingKind::UTF16, ColumnUnit::Utf16),
        (PositionEncodingKind::UTF8, ColumnUnit::Bytes),
        (PositionEncodingKind::UTF32, ColumnUnit::Chars),
    ];
    let offered = params.capabilities.general.and_then(|it| it.position_encodings).unwrap_or_default();
    let chosen = offered.iter().find_map(|offered| known.iter().find(|(encoding, _)| encoding == offered));
    chosen.unwrap_or(&known[0]).clone()
}

fn capabilities(encoding: PositionEncodingKind) -> ServerCapabilities {
    let semantic_tokens = SemanticTokensOptions {
        legend: highlight::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(encoding),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        semantic_tokens_provider: Some(semantic_tokens.into()),
        ..Default::default()
    }
}

struct Server {
    unit: ColumnUnit,
    /// The open files, by their URI.
    files: HashMap<String, File>,
    /// How many requests have come, which gives each result an id of its own.
    results: u64,
}

struct File {
    document: Document,
    /// The latest list of all semantic tokens, with its id.
    latest: Option<(String, Sent)>,
}

impl Server {
    /// Follows a notification, and returns the diagnostics that are to be published.
    fn follow(&mut self, method: &str, params: Value) -> Outcome<Option<PublishDiagnosticsParams>> {
        let (uri, diagnostics, version) = match method {
            DidOpenTextDocument::METHOD => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                let document = Document::new(opened.text, self.unit);
                let diagnostics = document.diagnostics();
                self.files.insert(opened.uri.to_string(), File { document, latest: None });
                (opened.uri, diagnostics, Some(opened.version))
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } = from_value(params)?;
                let file = self.file(&text_document.uri)?;
                for change in &content_changes {
                    let change = file.document.apply(change);
                    file.latest.iter_mut().for_each(|(_, sent)| sent.note(&change));
                }
                (text_document.uri, file.document.diagnostics(), Some(text_document.version))
            }
            DidCloseTextDocument::METHOD => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.files.remove(uri.as_str());
                (uri, Vec::new(), None)
            }
            _ => return Ok(None),
        };
        Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let error = |code: ErrorCode, message| ResponseError { code: code as i32, message, data: None };
        let response_result = match self.result(&method, params) {
            Ok(Some(result)) => Ok(result),
            Ok(None) => {
                Err(error(ErrorCode::MethodNotFound, format!("this server does not know `{method}`")))
            }
            Err(cause) => Err(error(ErrorCode::InvalidParams, cause.to_string())),
        };
        Response { id, response_result }
    }

    /// The result of a request, or `None` for an unknown method.
    fn result(&mut self, method: &str, params: Value) -> Outcome<Option<Value>> {
        self.results += 1;
        let id = self.results.to_string();
        Ok(Some(match method {
            SemanticTokensFullRequest::METHOD => {
                let SemanticTokensParams { text_document, .. } = from_value(params)?;
                to_value(self.file(&text_document.uri)?.full(id))?
            }
            SemanticTokensFullDeltaRequest::METHOD => {
                let SemanticTokensDeltaParams { text_document, previous_result_id, .. } = from_value(params)?;
                to_value(self.file(&text_document.uri)?.delta(&previous_result_id, id))?
            }
            SemanticTokensRangeRequest::METHOD => {
                let SemanticTokensRangeParams { text_document, range, .. } = from_value(params)?;
                let document = &self.file(&text_document.uri)?.document;
                to_value(SemanticTokens {
                    result_id: None,
                    data: highlight::in_span(document, document.span(range)),
                })?
            }
            _ => return Ok(None),
        }))
    }

    fn file(&mut self, uri: &Uri) -> Result<&mut File, String> {
        self.files.get_mut(uri.as_str()).ok_or_else(|| format!("the document {} is not open", uri.as_str()))
    }
}

impl File {
    fn full(&mut self, id: String) -> SemanticTokens {
        let (sent, data) = Sent::full(&self.document);
        self.latest = Some((id.clone(), sent));
        SemanticTokens { result_id: Some(id), data }
    }

    /// The edits since the result `previous`. If that is not the latest, the client gets the whole list.
    fn delta(&mut self, previous: &str, id: String) -> SemanticTokensFullDeltaResult {
        match &mut self.latest {
            Some((latest, sent)) if latest == previous => {
                latest.clone_from(&id);
                SemanticTokensDelta { result_id: Some(id), edits: sent.delta(&self.document) }.into()
            }
            _ => self.full(id).into(),
        }
    }
}
