//! An editor's side of a conversation with `dlproof lsp`.

use std::collections::HashMap;
use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// Numbers both requests and versions.
    count: i32,
    diagnostics: HashMap<String, Value>,
}

pub fn uri(path: &Path) -> String {
    let path = path.to_str().unwrap().replace('\\', "/").replace(' ', "%20");
    format!("file:///{}", path.trim_start_matches("//?/").trim_start_matches('/'))
}

impl Editor {
    pub fn start(mut command: Command) -> Editor {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let output = BufReader::new(output);
        let mut editor = Editor { server, input, output, count: 0, diagnostics: HashMap::new() };
        editor.request("initialize", json!({ "capabilities": {} })).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input).unwrap();
    }

    fn next(&mut self) -> Message {
        let message = Message::read(&mut self.output).unwrap().unwrap();
        if let Message::Notification(Notification { method, params }) = &message
            && method == "textDocument/publishDiagnostics"
        {
            let uri = params["uri"].as_str().unwrap().to_owned();
            self.diagnostics.insert(uri, params["diagnostics"].clone());
        }
        message
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.count += 1;
        let request = Request::new(self.count.into(), method.into(), params);
        Message::from(request).write(&mut self.input).unwrap();
        loop {
            if let Message::Response(response) = self.next() {
                return response.response_result;
            }
        }
    }

    /// The next notification of this method about a document.
    pub fn await_notice(&mut self, wanted: &str, uri: &str) -> Value {
        loop {
            if let Message::Notification(Notification { method, params }) = self.next()
                && method == wanted
                && params["uri"] == uri
            {
                return params;
            }
        }
    }

    /// Opens or changes a document, and gives the names of the theorems that are then to be checked.
    pub fn write(&mut self, uri: &str, text: &str) -> Value {
        self.count += 1;
        let mut document = json!({ "uri": uri, "version": self.count });
        if self.diagnostics.insert(uri.to_owned(), Value::Null).is_none() {
            document["text"] = text.into();
            self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        } else {
            let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            self.notify("textDocument/didChange", change);
        }
        loop {
            let status = self.await_notice("dlproof/status", uri);
            if status["version"] == self.count {
                return status["pending"].clone();
            }
        }
    }

    /// The diagnostics once no more than these theorems are still being checked.
    pub fn settle(&mut self, uri: &str, pending: &[&str]) -> Vec<Value> {
        loop {
            self.await_notice("textDocument/publishDiagnostics", uri);
            let status = self.await_notice("dlproof/status", uri);
            let names = status["pending"].as_array().unwrap();
            if names.iter().all(|name| pending.contains(&name.as_str().unwrap())) {
                return self.diagnostics[uri].as_array().unwrap().clone();
            }
        }
    }

    /// Shuts the server down in order, and gives its exit status.
    pub fn quit(mut self) -> Option<i32> {
        self.request("shutdown", Value::Null).unwrap();
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}
