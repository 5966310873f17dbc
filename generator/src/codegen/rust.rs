//! As much of Rust's syntax as the rule functions need. `templates/rust/` writes it out.

use askama::Template;

use super::methods::Method;

#[derive(Clone, PartialEq, Template)]
#[template(path = "rust/expression.askama", escape = "none")]
pub(super) enum Expr {
    /// A variable, a path or a literal.
    Name(String),
    /// Code of the grammar that never gives a value, such as `todo!()`.
    Diverging(String),
    /// A variant of `TokenKind`.
    Kind(String),
    /// A variant of `NodeKind`.
    Node(String),
    Variant(String, &'static str),
    Path(Vec<String>),
    Call(Vec<String>, Vec<Expr>),
    Method(Box<Expr>, String, Vec<Expr>),
    /// `self.method(arguments)`
    Parser(Method, Vec<Expr>),
    /// A call of a function in the module `support`, which has this name.
    Support(String, Method, Vec<Expr>),
    Try(Box<Expr>),
    Not(Box<Expr>),
    /// `&mut place`
    Borrow(Box<Expr>),
    Tuple(Vec<Expr>),
    /// `[1, 0][index]`
    Lookup(Vec<usize>, String),
    /// A path, and each field with its value.
    Struct(Vec<String>, Vec<(String, Expr)>),
    /// Operands with an operator between them.
    Chain(&'static str, Vec<Expr>),
    Matches(Box<Expr>, Vec<Expr>),
    /// `&mut |parameters| body`
    Callback(Vec<String>, Box<Expr>),
    /// `|| body`
    Closure(Block),
    Block(Block),
    If(Box<Expr>, Block, Option<Block>),
    Match(Box<Expr>, Vec<Arm>),
    While(Box<Expr>, Block),
    Loop(Block),
    Break,
    Return(Box<Expr>),
}

#[derive(Clone, PartialEq)]
pub(super) struct Arm {
    /// None for `_`.
    pub patterns: Vec<Expr>,
    pub guard: Option<Expr>,
    pub body: Block,
}

#[derive(Clone, PartialEq)]
pub(super) enum Statement {
    Let {
        name: String,
        is_mutable: bool,
        ty: Option<String>,
        value: Expr,
    },
    /// `let pattern = value else { break };`
    LetOrBreak(Expr, Expr),
    /// An enum with these variants, each of which holds a type parameter of its own.
    Enum(String, Vec<String>),
    /// A line of explanation for the statement after it.
    Comment(&'static str),
    /// Statements of the grammar.
    Rust(String),
    Do(Expr),
}

#[derive(Clone, Default, PartialEq, Template)]
#[template(path = "rust/block.askama", escape = "none")]
pub(super) struct Block {
    pub statements: Vec<Statement>,
    pub value: Option<Box<Expr>>,
}

pub(super) fn name(name: impl ToString) -> Expr {
    Expr::Name(name.to_string())
}

pub(super) fn call<const N: usize>(path: &[&str], arguments: [Expr; N]) -> Expr {
    Expr::Call(path.iter().map(|&segment| segment.to_owned()).collect(), arguments.into())
}

/// `self.method(arguments)`
pub(super) fn parser<const N: usize>(method: Method, arguments: [Expr; N]) -> Expr {
    Expr::Parser(method, arguments.into())
}

/// `target = value;`
pub(super) fn assign(target: Expr, value: Expr) -> Statement {
    Statement::Do(Expr::Chain("=", vec![target, value]))
}

pub(super) fn bind(name: &str, is_mutable: bool, value: Expr) -> Statement {
    Statement::Let { name: name.to_owned(), is_mutable, ty: None, value }
}

/// The variable's value, without the detour through it if it was the last to be bound.
pub(super) fn take_back(variable: &str, statements: &mut Vec<Statement>) -> Expr {
    let is_last =
        |last: &mut Statement| matches!(last, Statement::Let { name, .. } if name == variable);
    match statements.pop_if(is_last) {
        Some(Statement::Let { value, .. }) => value,
        _ => name(variable),
    }
}

impl Expr {
    pub fn method<const N: usize>(self, method: &str, arguments: [Self; N]) -> Self {
        Self::Method(Box::new(self), method.to_owned(), arguments.into())
    }

    pub fn tried(self) -> Self {
        Self::Try(Box::new(self))
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Chain("==", operands) => Self::Chain("!=", operands),
            Self::Chain("!=", operands) => Self::Chain("==", operands),
            Self::Not(operand) => *operand,
            Self::Chain("&&", tests) if tests.iter().any(|it| matches!(it, Self::Not(_))) => {
                Self::Chain("||", tests.into_iter().map(Self::negated).collect())
            }
            _ => Self::Not(Box::new(self)),
        }
    }

    /// Whether it is one of these values, of which there is at least one.
    pub fn equals_any(self, values: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(values) {
            Ok([only]) => Self::Chain("==", vec![self, only]),
            Err(values) => Self::Matches(Box::new(self), values),
        }
    }

    /// A tuple, unless there is just one item.
    pub fn group(items: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(items).map_or_else(Self::Tuple, |[only]| only)
    }

    /// The operands, of which there is at least one, joined by an operator.
    pub fn chain(operator: &'static str, operands: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(operands).map_or_else(|all| Self::Chain(operator, all), |[only]| only)
    }

    /// Whether it stands as a statement without a `;`.
    fn is_braced(&self) -> bool {
        matches!(
            self,
            Self::Block(_) | Self::If(..) | Self::Match(..) | Self::While(..) | Self::Loop(_)
        )
    }

    /// Whether it needs brackets after `!`, or as an operand of `&&`.
    fn is_chain(&self) -> bool {
        matches!(self, Self::Chain(..))
    }

    fn is_either(&self) -> bool {
        matches!(self, Self::Chain("||", _))
    }

    fn is_name(&self, other: &str) -> bool {
        matches!(self, Self::Name(name) if name == other)
    }
}

impl Block {
    pub fn new(statements: Vec<Statement>, value: Option<Expr>) -> Self {
        Self { statements, value: value.map(Box::new) }
    }

    /// A block that only gives `value`.
    pub fn giving(value: Expr) -> Self {
        Self::new(Vec::new(), Some(value))
    }

    /// A block that only runs `action`.
    pub fn doing(action: Expr) -> Self {
        Self::new(vec![Statement::Do(action)], None)
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty() && self.value.is_none()
    }

    pub fn map(self, change: impl FnOnce(Expr) -> Expr) -> Self {
        Self::new(self.statements, Some(change(self.value.map_or(Expr::Tuple(vec![]), |it| *it))))
    }

    /// Ends the block with a statement that takes its value.
    pub fn then(mut self, consume: impl FnOnce(Expr) -> Statement) -> Self {
        self.statements.push(consume(self.value.take().map_or(Expr::Tuple(vec![]), |it| *it)));
        self
    }

    /// Gives its value by way of a variable, if that would take several lines as an argument.
    pub fn named(self, variable: &str) -> Self {
        match self.value.as_deref() {
            Some(value) if value.is_braced() || matches!(value, Expr::Struct(..)) => {
                self.bound(variable)
            }
            _ => self,
        }
    }

    /// Gives its value by way of a variable, unless it is in one already.
    pub fn bound(self, variable: &str) -> Self {
        if let Some(Expr::Name(_)) = self.value.as_deref() {
            return self;
        }
        let statements = self.then(|value| bind(variable, false, value)).statements;
        Self::new(statements, Some(name(variable)))
    }

    /// The same block, in braces of its own if it declares anything.
    pub fn sealed(self) -> Self {
        match self.value {
            _ if self.statements.iter().all(|it| matches!(it, Statement::Do(_))) => self,
            Some(_) => Self::giving(Expr::Block(self)),
            None => Self::doing(Expr::Block(self)),
        }
    }

    pub fn into_expr(self) -> Expr {
        match self.value {
            Some(value) if self.statements.is_empty() => *value,
            _ => Expr::Block(self),
        }
    }

    /// The `if` that is all there is in it.
    pub fn lone_if(&self) -> Option<&Expr> {
        let only = match (&self.statements[..], &self.value) {
            ([], Some(only)) => &**only,
            ([Statement::Do(only)], None) => only,
            _ => return None,
        };
        matches!(only, Expr::If(..)).then_some(only)
    }

    /// As the body of a function that gives a `Result`.
    pub fn returning(self) -> Self {
        self.map(|value| match value {
            Expr::Try(result) | Expr::Return(result) => *result,
            Expr::Diverging(_) => value,
            // Unoptimised, `map` keeps one copy of the value on the stack, and `?` three or more.
            Expr::Call(path, mut arguments)
                if path[0] == "ast" && matches!(arguments[..], [Expr::Try(_)]) =>
            {
                let result = Self::giving(arguments.remove(0)).returning().into_expr();
                result.method("map", [Expr::Path(path)])
            }
            Expr::Block(block) => Expr::Block(block.returning()),
            Expr::If(test, yes, Some(no)) => Expr::If(test, yes.returning(), Some(no.returning())),
            Expr::Match(subject, arms) => {
                let returning = |arm: Arm| Arm { body: arm.body.returning(), ..arm };
                Expr::Match(subject, arms.into_iter().map(returning).collect())
            }
            _ => call(&["Ok"], [value]),
        })
    }
}
