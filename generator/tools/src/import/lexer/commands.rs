//! What the commands after a lexer rule come to.

use ll1_core::base::diagnostic::Code;
use ll1_core::syntax::ModeChange;

use crate::import::load::{DEFAULT_MODE, Definition, Grammar, mode_name};
use crate::import::report::Reports;
use crate::import::tree::Command;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Effect {
    /// `skip`, or a channel that the parser does not read.
    pub is_hidden: bool,
    /// The name of that channel, unless it is the usual `HIDDEN`.
    pub channel: Option<String>,
    /// `more`: the text is the start of the next token.
    pub is_more: bool,
    /// `type(NAME)`
    pub token_type: Option<String>,
    pub changes: Vec<ModeChange<String>>,
    /// The commands that are left out.
    pub lost: Vec<String>,
}

pub(super) fn effect(
    grammar: &Grammar,
    definition: &Definition,
    commands: &[Command],
    reports: &mut Reports,
) -> Effect {
    let (mut effect, source) = (Effect::default(), &definition.source);
    for Command { name, argument, span } in commands {
        let mode = || mode_name(argument);
        // ANTLR also takes `Skip` and `PushMode`.
        let (initial, rest) = name.split_at_checked(1).unwrap_or(("", name));
        let name = initial.to_lowercase() + rest;
        let change = match name.as_str() {
            "pushMode" => ModeChange::Push(mode()),
            "mode" => ModeChange::Switch(mode()),
            "popMode" => ModeChange::Pop,
            other => {
                match other {
                    "skip" => effect.is_hidden = true,
                    "channel" if matches!(argument.as_str(), "0" | "DEFAULT_TOKEN_CHANNEL") => {}
                    "channel" => {
                        effect.is_hidden = true;
                        effect.channel = Some(argument.clone()).filter(|it| it != "HIDDEN");
                    }
                    "more" => effect.is_more = true,
                    "type" if argument.starts_with(char::is_uppercase) && argument != "EOF" => {
                        effect.token_type = Some(argument.clone())
                    }
                    _ => {
                        reports.warn(
                            source,
                            span,
                            "this command is not converted".into(),
                            "it is kept as a comment",
                        );
                        effect.lost.push(source.text()[span.clone()].replace(['\n', '\r'], " "));
                    }
                }
                continue;
            }
        };
        if change != ModeChange::Pop && mode() != DEFAULT_MODE && !grammar.modes.contains(&mode()) {
            let help = format!("start its rules with `mode {argument};`");
            reports.error(
                source,
                span,
                Code::Undefined,
                format!("there is no mode `{argument}`"),
                &help,
            );
        }
        effect.changes.push(change);
    }
    effect
}

pub(super) fn written(change: &ModeChange<String>) -> String {
    match change {
        ModeChange::Push(mode) => format!("push({mode})"),
        ModeChange::Switch(mode) => format!("switch({mode})"),
        ModeChange::Pop => "pop".to_owned(),
    }
}
