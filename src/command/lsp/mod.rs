//! `dlproof lsp`: a language server on standard input and output.
//!
//! One thread reads messages, one thread for each running check proves, and the loop here does the rest. It never
//! waits for a proof: a request is answered from the outcomes that there are.

mod actions;
mod completion;
mod definition;
mod diagnostics;
mod document;
mod documentation;
mod goals;
mod icons;
mod inputs;
mod names;
mod outline;
mod protocol;

use std::collections::BTreeMap;
use std::io;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use anyhow::Context;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CompletionOptions, InitializeResult, OneOf, PositionEncodingKind, PublishDiagnosticsParams,
    ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::{Value, json};

use self::document::{Checked, Cursor, Document};
use super::exit::Exit;
use super::values;
use crate::Options;
use crate::stack::on_large_stack;

/// Diagnostics wait this long for checks that are still running, so that quick ones do not make them flicker.
const PATIENCE: Duration = Duration::from_millis(40);

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The time limit for each theorem
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, default_value = "30")]
    timeout: Duration,
    /// Use standard input and output, as it does anyway; some editors pass this
    #[arg(long)]
    stdio: bool,
}

enum Event {
    /// Nothing at the end of the input.
    Read(io::Result<Option<Message>>),
    Checked(String, Checked),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    options: Options,
    phase: Phase,
    /// By their URIs.
    documents: BTreeMap<String, Document>,
    events: Sender<Event>,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    let options = Options { timeout: arguments.timeout, ..Options::default() };
    on_large_stack(|| serve(options))?
}

fn serve(options: Options) -> anyhow::Result<Exit> {
    let (events, inbox) = channel();
    let reader = events.clone();
    std::thread::Builder::new().spawn(move || {
        loop {
            let read = Message::read(&mut io::stdin().lock());
            let is_last = !matches!(read, Ok(Some(_)));
            if reader.send(Event::Read(read)).is_err() || is_last {
                return;
            }
        }
    })?;
    let mut server = Server { options, phase: Phase::Starting, documents: BTreeMap::new(), events };
    loop {
        // Edits that arrive together are read as one.
        let event = match inbox.try_recv() {
            Ok(event) => event,
            Err(_) => {
                let wait = server.catch_up()?;
                let Ok(event) = inbox.recv_timeout(wait) else { continue };
                event
            }
        };
        match event {
            Event::Checked(uri, checked) => {
                server.documents.get_mut(&uri).into_iter().for_each(|at| at.receive(&checked));
            }
            Event::Read(read) => match read.context("cannot read the editor's message")? {
                Some(Message::Request(request)) => send(server.answer(request)?)?,
                Some(Message::Notification(note)) if note.method != "exit" => server.hear(&note)?,
                Some(Message::Response(_)) => {}
                // As the protocol asks: 1 unless `shutdown` came first.
                _ if server.phase == Phase::ShutDown => return Ok(Exit::Success),
                _ => return Ok(Exit::Failure),
            },
        }
    }
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

fn notify(method: &str, params: Value) -> io::Result<()> {
    send(Notification { method: method.to_owned(), params })
}

fn publish(diagnostics: &PublishDiagnosticsParams) -> io::Result<()> {
    notify(notification::PublishDiagnostics::METHOD, json!(diagnostics))
}

fn capabilities() -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let trigger_characters = Some(vec![".".into()]);
    let capabilities = ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions { trigger_characters, ..Default::default() }),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").into());
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo { name: "dlproof".into(), version }),
    }
}

impl Server {
    /// Reads the documents that have changed.
    fn refresh(&mut self) -> io::Result<()> {
        if !self.documents.values().any(Document::is_stale) {
            return Ok(());
        }
        let open = self.documents.values().map(Document::buffer).collect();
        for document in self.documents.values_mut().filter(|at| at.is_stale()) {
            document.refresh(&open);
            notify("dlproof/status", diagnostics::status(document))?;
        }
        Ok(())
    }

    /// Does all that is due, and says how long it is until more is.
    fn catch_up(&mut self) -> io::Result<Duration> {
        self.refresh()?;
        let mut wait = Duration::from_secs(3600);
        for (uri, document) in &mut self.documents {
            let (events, from) = (self.events.clone(), uri.clone());
            document.start_checks(move |checked| {
                _ = events.send(Event::Checked(from.clone(), checked))
            });
            let Some(since) = document.unpublished_since else { continue };
            match PATIENCE.checked_sub(since.elapsed()).filter(|_| document.is_busy()) {
                Some(remaining) => wait = wait.min(remaining),
                None => {
                    document.unpublished_since = None;
                    publish(&diagnostics::of(document))?;
                    notify("dlproof/status", diagnostics::status(document))?;
                }
            }
        }
        Ok(wait)
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<Response> {
        let refuse =
            |code: ErrorCode, why: &str| Response::new_err(id.clone(), code as i32, why.into());
        let feature: fn(&Cursor) -> Value = match (self.phase, method.as_str()) {
            (Phase::Starting, request::Initialize::METHOD) => {
                self.phase = Phase::Running;
                return Ok(Response::new_ok(id, capabilities()));
            }
            (Phase::Starting, _) => {
                return Ok(refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"));
            }
            (Phase::ShutDown, _) => {
                return Ok(refuse(ErrorCode::InvalidRequest, "the server is shut down"));
            }
            (_, request::Shutdown::METHOD) => {
                (self.phase, self.documents) = (Phase::ShutDown, BTreeMap::new());
                return Ok(Response::new_ok(id, ()));
            }
            (_, request::HoverRequest::METHOD) => |at| json!(goals::hover(at)),
            (_, "dlproof/goals") => |at| json!(goals::panel(at)),
            (_, request::Completion::METHOD) => |at| json!(completion::offers(at)),
            (_, request::GotoDefinition::METHOD) => |at| json!(definition::find(at)),
            (_, request::DocumentSymbolRequest::METHOD) => |at| json!(outline::symbols(at)),
            (_, request::CodeActionRequest::METHOD) => {
                |at| json!(actions::expand_auto(at).map(|one| [one]))
            }
            _ => {
                return Ok(refuse(
                    ErrorCode::MethodNotFound,
                    &format!("there is no method `{method}`"),
                ));
            }
        };
        self.refresh()?;
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let Some(document) = self.documents.get(uri) else {
            return Ok(refuse(ErrorCode::InvalidParams, &format!("`{uri}` is not open")));
        };
        let position = params.get("position").unwrap_or(&params["range"]["start"]);
        let cursor = document.cursor(serde_json::from_value(position.clone()).unwrap_or_default());
        Ok(Response::new_ok(id, cursor.as_ref().map(feature)))
    }

    /// Only the fields that are needed are read, so that a client may leave out others.
    fn hear(&mut self, Notification { method, params }: &Notification) -> io::Result<()> {
        let about = &params["textDocument"];
        let uri = about["uri"].as_str().unwrap_or_default();
        let version = about["version"].as_i64().and_then(|version| version.try_into().ok());
        let path = protocol::path(uri, about["languageId"].as_str());
        match method.as_str() {
            _ if self.phase != Phase::Running => return Ok(()),
            notification::DidOpenTextDocument::METHOD => {
                let Some(parsed) = protocol::parse_uri(uri) else { return Ok(()) };
                let mut document = Document::new(parsed, path.clone(), self.options.clone());
                document.edit(about["text"].as_str().unwrap_or_default(), version);
                self.documents.insert(uri.to_owned(), document);
            }
            notification::DidChangeTextDocument::METHOD => {
                let last = params["contentChanges"].as_array().and_then(|changes| changes.last());
                let text = last.and_then(|change| change["text"].as_str());
                if let (Some(document), Some(text)) = (self.documents.get_mut(uri), text) {
                    document.edit(text, version);
                }
            }
            notification::DidCloseTextDocument::METHOD => {
                if let Some(closed) = self.documents.remove(uri) {
                    publish(&PublishDiagnosticsParams::new(closed.uri, Vec::new(), None))?;
                }
            }
            notification::DidSaveTextDocument::METHOD
            | notification::DidChangeWatchedFiles::METHOD => {}
            _ => return Ok(()),
        }
        let changed = (!uri.is_empty()).then_some(path.as_path());
        self.documents.values_mut().for_each(|document| document.notice(changed));
        Ok(())
    }
}
