//! The words that rule functions are written in.

macro_rules! methods {
    ($($variant:ident $name:ident)*) => {
        /// A method of the parser, or a function of the module `support`.
        #[derive(Clone, Copy, PartialEq)]
        pub(super) enum Method {
            $($variant,)*
        }

        pub(super) const NAMES: &[&str] = &[$(stringify!($name),)*];
    };
}

methods! {
    Peek peek  At at  PeekAt peek_at
    Advance advance  Eat eat  Expect expect  Take take  ExpectToken expect_token
    TakeAs take_as  ExpectAs expect_as
    IsAdjacent is_adjacent  IsOnSameLine is_on_same_line  IsOnNewLine is_on_new_line
    LookingAt looking_at  Predict predict  PredictOperator predict_operator
    Matches matches_guard  MatchesWith matches_guard_with  Record record_guard
    Bar bar_prefix  IsBarred is_barred
    Start start  SpanFrom span_from  SetErrorStart set_error_start
    Mistake known_mistake  MistakeInstead known_mistake_instead
    Descend descend  OpenChain open_chain  Link link  CloseChain close_chain
    Open open  Close close  CloseHidden close_hidden
    PopList pop_list  InOwnFrame in_own_frame
}

/// The other methods of the parsers.
const INNER: &str = "add_node condition error expected_at make_room new note_name parse_ahead parse_all pass_guard predict_with \
    repair_tokens replay resume_at run run_automaton token_at";

impl Method {
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    /// The names that no rule's function may have, with spaces between them.
    pub fn reserved_names() -> String {
        [&NAMES[..Self::PopList as usize], &[INNER]].concat().join(" ")
    }
}
