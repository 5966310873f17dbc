lexer grammar SectionsLexer;

WORD : [a-z] ;
OPEN : '[' -> pushMode(OUTER), skip ;
BOTH : '{' -> pushMode(OUTER), pushMode(DIGITS), skip ;

mode OUTER;
OUTER_WORD : [a-z] -> Type(WORD) ;
INNER_OPEN : '(' -> PushMode(INNER), Skip ;
CLOSE : ']' -> popMode, skip ;

mode INNER;
INNER_WORD : [a-z] -> type(WORD) ;
CLOSE_BOTH : ']' -> popMode, popMode, skip ;
BAR : '|' -> popMode, mode(DIGITS), skip ;

mode DIGITS;
DIGIT : [0-9] ;
DIGITS_CLOSE : ')' -> popMode, skip ;
