/* A calculator. */
grammar Calc;

@header { import java.util.*; /* } */ }

/** One statement a line. */
program : statement (';' statement)* EOF ;

statement returns [int[] values]
    : name=ID '=' value=expr   # Assign  // a variable
    | expr { print("}"); }     # Show
    ;

expr
    : <assoc=right> expr '^' expr
    | '-' expr
    | left=expr op=('*' | '/') right=expr
    | expr (PLUS | '-') expr
    | expr 'is' ('even' | expr)
    | '(' expr ')'
    | INT
    | {isDeclared()}? ID
    ;

PLUS : '+' ;
ID  : LETTER (LETTER | INT)* ;
INT : '0'..'9'+ ;
fragment LETTER : [a-zA-Z_\u00e0-\u{FF}] ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ;
LINE : '#' .*? ('\n' | EOF) -> skip ; // to the end of the line
WS  : [ \t\r\n]+ -> skip ;
